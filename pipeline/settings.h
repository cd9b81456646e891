#pragma once

#include "pipeline/options.h"

/// What the public options mean to the stages.
namespace loosen::pipeline {

/// Each throws InvalidOption.
[[nodiscard]] grounding::LoadOptions load_options(const Options& options, Durations otherwise);
/// The time limit starts now.
[[nodiscard]] SearchOptions search_options(const Options& options);

/// Hands the warnings to `options.on_warning`, then throws StrictWarning if there are any and the
/// options are strict.
void announce(std::span<const Warning> warnings, const Options& options);

/// A result's warnings begin with those of loading, of which so many have been announced.
void announce_later_ones(const Result& result, std::size_t announced, const Options& options);

}  // namespace loosen::pipeline
