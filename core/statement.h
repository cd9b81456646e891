#pragma once

#include <string>

namespace loosen {

/// A name with its value or meaning, such as an option of some runs.
struct Statement {
  std::string name;
  std::string text;
};

}  // namespace loosen
