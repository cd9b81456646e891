#pragma once

#include "parser/manifest.h"
#include "pipeline/options.h"

namespace loosen::pipeline {

/// The side files serve every task of an experiment, so a run passes over an entry that is for
/// another. This throws parser::InputError for one that fits none. It reads tasks only until each
/// entry has one.
void require_task_for_each_entry(const std::vector<parser::ManifestEntry>& rows,
                                 const Options& options);

}  // namespace loosen::pipeline
