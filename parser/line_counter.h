#pragma once

#include <algorithm>

#include "loosen/invariant.h"
#include "parser/source.h"

namespace loosen::parser {

/// Line numbers for many places in `Source::folded()`, visited from first to last. Linear in all.
class LineCounter {
 public:
  explicit LineCounter(const Source& source) : counted_(source.folded().data()) {}

  [[nodiscard]] std::size_t line_of(std::string_view part) {
    LOOSEN_ASSERT(counted_ <= part.data());
    line_ += std::count(counted_, part.data(), '\n');
    counted_ = part.data();
    return line_;
  }

 private:
  const char* counted_;
  std::size_t line_ = 1;
};

}  // namespace loosen::parser
