#include "loosen/parser/log_formats.h"

namespace loosen::parser {

const LogFormat* opened_by(std::string_view line) {
  static const std::vector<LogFormat> formats{
      {"Fast Downward log", {"actual search time:"}, "plan length:", true, false},
      {"FF log", {"found legal plan as follows"}, "time spent:", false, false},
      {"POPF or OPTIC log", {";;;; solution found", "; plan found with metric"}, "", false, true},
      {"FF log", {"the empty plan solves it"}, "", false, false},
      {"TFD log", {"found new plan:", "rescheduled plan:"}, "", false, true},
      {"LPG log", {"time: (action) [action duration"}, "solution number:", false, true},
      {"ENHSP log", {"found plan:"}, "plan-length:", false, true},
      {"Madagascar log", {"plan found: "}, "actions in the plan", false, true},
  };
  for (const LogFormat& format : formats) {
    for (const std::string_view opener : format.openers) {
      if (line.find(opener) != std::string_view::npos) return &format;
    }
  }
  return nullptr;
}

}  // namespace loosen::parser
