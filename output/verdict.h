#pragma once

#include <string>

#include "core/errors.h"
#include "core/validation.h"

/// What `validate` has found, for people and for programs; see docs/validate.md.
namespace loosen::output {

/// Such as "valid: 9 steps (sequential IPC plan)", and the lines of an audit.
[[nodiscard]] std::string to_text(const Validation& validation);
[[nodiscard]] std::string to_text(const InvalidPlan& error);

[[nodiscard]] std::string to_json(const Validation& validation);
[[nodiscard]] std::string to_json(const InvalidPlan& error);
/// The `failure` of that alone.
[[nodiscard]] std::string failure_json(const InvalidPlan& error);

}  // namespace loosen::output
