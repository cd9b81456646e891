#pragma once

#include "grounding/load_options.h"

namespace loosen::pipeline {

/// A function that asks `ask` about each action at most once, and from one thread at a time. A plan
/// is compiled several times, and checked at the end, so it needs the same answers every time.
/// It throws InvalidOption at an answer that is no duration.
[[nodiscard]] grounding::DurationFunction remembered(grounding::DurationFunction ask);

}  // namespace loosen::pipeline
