#pragma once

#include <string>
#include <vector>

namespace loosen {

/// A name with its value or meaning, such as an option of some runs.
struct Statement {
  std::string name;
  std::string text;
};

/// How the runs of a comparison or an experiment were made.
struct Setup {
  /// Their files, options and limits.
  std::vector<Statement> settings{};
  /// What each method does.
  std::vector<Statement> methods{};
};

}  // namespace loosen
