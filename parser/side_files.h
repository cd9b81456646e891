#pragma once

#include <functional>

#include "loosen/parser/plan_syntax.h"
#include "loosen/parser/source.h"
#include "loosen/parser/words.h"

namespace loosen::parser {

/// An entry of a side file, without its brackets: a schema (`drive`), a ground action
/// (`drive t1 a b`), a pattern (`drive t1 * *`), an object or a type. Only the task tells which.
struct Selector {
  Call call;
  std::size_t line = 0;
};

struct TimedSelector {
  Selector selector;
  double value = 0;
};

struct ResourceRule {
  std::string name;
  std::size_t capacity = 1;
  std::vector<Selector> users;
};

struct ConstraintRules {
  std::vector<TimedSelector> releases;
  std::vector<TimedSelector> deadlines;
  std::vector<ResourceRule> resources;
};

/// A table of action and duration, with or without a header or a title above it.
/// A row that starts with one of `actions` is never taken for either. Nor is one that starts with
/// an entry that has a wildcard, if `is_pattern` says that it can match.
[[nodiscard]] std::vector<TimedSelector> read_durations(
    const Source& source, const NameTable& actions = {},
    const std::function<bool(std::string_view)>& is_pattern = {});

/// One group of actions a line.
[[nodiscard]] std::vector<std::vector<Selector>> read_non_concurrent(const Source& source);

/// Lines of "release ACTION TIME", "deadline ACTION TIME" and "resource NAME CAPACITY ACTION...".
[[nodiscard]] ConstraintRules read_constraints(const Source& source);

}  // namespace loosen::parser
