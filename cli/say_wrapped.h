#pragma once

#include "cli/console.h"
#include "output/wording.h"

namespace loosen::cli {

/// Says a sentence within the terminal's columns, also where standard error is a log.
inline void say_wrapped(Console& console, const std::string& sentence) {
  std::string lines = output::wrapped(output::one_line(sentence));
  lines.pop_back();
  console.say(lines);
}

}  // namespace loosen::cli
