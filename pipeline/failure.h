#pragma once

#include <exception>
#include <string>

namespace loosen::pipeline {

struct Failure {
  /// One word for tables, such as "invalid"; docs/bench.md lists them.
  std::string status;
  std::string message;
};

/// What an exception from loading a plan, or from a method, means to a user.
[[nodiscard]] Failure failure_of(const std::exception_ptr& thrown);

}  // namespace loosen::pipeline
