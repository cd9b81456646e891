#pragma once

#include <exception>

#include "core/cutoff.h"
#include "core/report.h"

namespace loosen {

/// Stands for the method where a plan could not be loaded.
inline constexpr const char* no_method = "-";

/// One row of a comparison, as the pipeline hands it to the formats.
struct Trial {
  std::string method;
  /// Exactly one of these two is set.
  std::optional<Report> result;
  std::exception_ptr error;
  /// "ok", or what the error means to a user.
  std::string status;
  std::string message;
  double seconds = 0;
  Cutoff cutoff = Cutoff::none;
};

}  // namespace loosen
