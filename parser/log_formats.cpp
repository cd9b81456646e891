// What each planner prints, taken from its printing code. A mark is lower case, and as short as
// stays unmistakable.
#include "parser/log_formats.h"

#include "parser/words.h"

namespace loosen::parser {
namespace {

/// As in "0||0 --- enter hall --- son: 1||0".
std::string_view step_of_tree_node(std::string_view line) {
  constexpr std::string_view bar = " --- ";
  const std::size_t start = line.find(bar);
  if (start == std::string_view::npos) return {};
  line.remove_prefix(start + bar.size());
  return line.substr(0, line.find(bar));
}

/// As in "7 light a".
std::string_view step_after_id(std::string_view line) {
  const std::size_t blank = line.find(' ');
  const bool has_id = blank != std::string_view::npos && to_number(line.substr(0, blank));
  return has_id ? line.substr(blank) : std::string_view();
}

}  // namespace

const std::vector<LogFormat>& log_formats() {
  static const std::vector<LogFormat> formats{
      // It prints the search time after every search, with or without a plan. Early versions print
      // none.
      {.name = "Fast Downward log",
       .openers = {"actual search time:", "solution found!"},
       .closer = "plan length:",
       .closer_counts = true,
       .timed = false,
       .signatures = {"[t=", "info     running ", "info     planner time", "translator variables:",
                      "reading input... [t=", "search stopped without finding a solution",
                      "completely explored state space"},
       .retractions = {"state(s)", "peak memory:", "search stopped without", "exit code:"},
       .common_opener = true},
      {.name = "FF log",
       .openers = {"found legal plan as follows"},
       .closer = "time spent:",
       .timed = false,
       .other_closers = {"plan cost:"},
       .signatures = {"ff: parsing "}},
      {.name = "FF log",
       .openers = {"the empty plan solves it"},
       .timed = false,
       .announces_empty_plan = true},
      {.name = "Contingent-FF log",
       .openers = {"ff: found plan as follows"},
       .closer = "total nr. actions:",
       .closer_counts = true,
       .step_in = step_of_tree_node,
       .branch = "--- trueson:"},
      // Further steps of one time step follow on lines without a label.
      {.name = "IPP log",
       .openers = {"found plan as follows:"},
       .closer = "time spent:",
       .signatures = {"ipp: parsing "},
       .common_opener = true},
      // The primitive steps come first, in order. The decomposition after them is not needed.
      {.name = "hierarchical IPC plan",
       .openers = {"==>"},
       .closer = "root",
       .common_opener = true,
       .opener_fills_line = true,
       .step_in = step_after_id},
      // Its first plan alone is a plain plan file.
      {.name = "Kairos log",
       .openers = {"; cost = "},
       .other_closers = {"kairos: "},
       .signatures = {"; better plan 2", "kairos: "},
       .common_opener = true},
      // The last plan ends with the log. After any other the search goes on, and prints "b (2.000
      // | 1.000)" or "(G)".
      {.name = "POPF or OPTIC log",
       .openers = {";;;; solution found", "; plan found with metric",
                   ";;;; post-hoc optimised solution"},
       .other_closers = {"all goal deadlines", "b (", "(g)", "resorting to best-first",
                         "problem unsolvable", "digraph "},
       .signatures = {"number of literals:", "constructing lookup tables",
                      "post filtering unreachable", "looking for achievers",
                      "initial heuristic = ", "resorting to best-first", "type problem with "},
       .last_header = "; time ",
       .lists_actions = true},
      // It prints each plan as found, then rescheduled, and once more if its plan file is "-".
      {.name = "TFD log",
       .openers = {"found new plan:", "rescheduled plan:"},
       .other_closers = {"solution with original makespan", "plan length:", "search time:"},
       .signatures = {"contains universal conditions:"}},
      // With -n the steps end in "Solution number:", with -speed and -quality in "Solution found:".
      {.name = "LPG log",
       .openers = {"time: (action) [action duration"},
       .closer = "solution number:",
       .other_closers = {"solution found:", "total time:"},
       .signatures = {"numeric_threats_mode:", "parsing domain file:", "modality: "}},
      {.name = "LPG log", .openers = {"no action in solution."}, .announces_empty_plan = true},
      // Older versions go from "Problem Solved" straight to the steps.
      {.name = "ENHSP log",
       .openers = {"found plan:", "problem solved"},
       .closer = "plan-length:",
       .closer_counts = true,
       .signatures = {"domain parsed", "problem parsed", "grounding time:", "g(n)=", "f(n) ="},
       .common_opener = true},
      // With -o the steps go to a file, and only their number is printed.
      {.name = "Madagascar log",
       .openers = {"plan found: "},
       .closer = "actions in the plan",
       .closer_counts = true,
       .signatures = {"madagascar 0.", "plan type: ", "horizon 0:"},
       .common_opener = true},
      // With -v; otherwise it prints the steps alone.
      {.name = "SMTPlan log",
       .openers = {"algebra:\t"},
       .closer = "total time:",
       .signatures = {"grounded:\t"},
       .retractions = {"no plan found in"}},
      {.name = "Unified Planning plan",
       .openers = {"sequentialplan:", "timetriggeredplan:"},
       .indented = true},
      {.name = "Unified Planning plan",
       .openers = {"partialorderplan:"},
       .indented = true,
       .partial_order = true},
  };
  return formats;
}

}  // namespace loosen::parser
