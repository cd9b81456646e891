#pragma once

#include <stdexcept>

namespace loosen {

/// The plan does not solve its task. The message says where and why.
struct InvalidPlan : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// No schedule was found within the constraints. The message says whether none exists.
struct NoSchedule : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input is past a documented limit.
struct LimitExceeded : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace loosen
