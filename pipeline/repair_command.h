#pragma once

#include "pipeline/options.h"
#include "postprocess/methods.h"

namespace loosen::pipeline {

/// `loosen::repair`, by one of its methods.
[[nodiscard]] Result run_repair(const Method& method, const Inputs& inputs, const Options& options);

}  // namespace loosen::pipeline
