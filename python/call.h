#pragma once

#include "loosen/loosen.h"
#include "output/comparison.h"
#include "pipeline/stated_options.h"

namespace loosen::python {

/// A file that has yet to be read, or a text.
struct Input {
  /// Without a text, this is the path.
  std::string name;
  std::optional<std::string> text;

  [[nodiscard]] Source read() const { return text ? Source(name, *text) : Source::read(name); }
};

enum class Command : std::uint8_t {
  deorder,
  reorder,
  schedule,
  improve,
  validate,
  dispatch,
  compare
};

/// All that one call of a command needs. It refers to no Python object.
struct Call {
  Command command = Command::deorder;
  Input domain;
  Input problem;
  /// Only `compare` takes more than one.
  std::vector<Input> plans;
  /// Without the side files, which follow.
  Options options;
  std::optional<Input> durations;
  std::vector<Input> non_concurrent;
  std::vector<Input> constraints;
  /// The caller has a function for durations.
  bool asks_durations = false;
  bool reports_progress = false;
  /// For `compare`: the methods, and the options as its page states them.
  std::vector<const Method*> methods;
  pipeline::GivenOptions given;
};

struct Compared {
  output::Comparison table;
  /// As the runs of `table`, plan after plan.
  std::vector<Attempt> attempts;
};

using Outcome = std::variant<Result, Validation, Compared>;

/// Reads the files and runs the command. Throws what the library throws.
[[nodiscard]] Outcome run(const Call& call);

}  // namespace loosen::python
