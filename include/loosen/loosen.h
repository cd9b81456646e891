#pragma once

/// All that a program needs to run loosen's commands, on a classical or a temporal plan:
///
///     const loosen::Inputs inputs = loosen::Inputs::read("domain.pddl", "problem.pddl",
///     "sas_plan"); const loosen::Result result = loosen::reorder(inputs, {.time_limit =
///     std::chrono::seconds(5)}); std::cout << loosen::output::to_json(result);
///
/// A result owns its data. Whatever input or options can cause is thrown as a `loosen::Error`. A
/// time limit counts from the call, and no thread outlives it. docs/library.md has the rest.

#include "core/version.h"
#include "dispatch/dispatcher.h"
#include "loosen/error.h"
#include "output/formats.h"
#include "output/risk.h"
#include "output/states.h"
#include "output/verdict.h"
#include "output/wording.h"
#include "pipeline/commands.h"
#include "supervise/supervisor.h"
