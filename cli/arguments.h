#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pipeline/option_table.h"

namespace loosen::cli {

struct Option {
  /// Such as "output,o".
  std::string name;
  /// Such as "FILE"; empty for a switch.
  std::string value;
  std::string help;
  /// It may be given several times, and all count. Any other repeat is an error.
  bool repeats = false;
};

/// A parsed command line. Every getter throws InvalidOption on a value that does not fit.
class Arguments {
 public:
  /// Throws UsageError. Keeps Boost.Program_options in one translation unit.
  Arguments(const std::vector<std::string>& words, const std::vector<Option>& options);
  [[nodiscard]] static std::string help(const std::vector<Option>& options);

  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  /// In these two, several values are joined by commas.
  [[nodiscard]] pipeline::GivenOptions given() const;
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
  [[nodiscard]] std::optional<double> number(const std::string& name, double least,
                                             double most) const;
  [[nodiscard]] std::optional<std::uint64_t> count(const std::string& name, std::uint64_t least,
                                                   std::uint64_t most) const;
  /// An index into `choices`.
  [[nodiscard]] std::optional<std::size_t> choice(
      const std::string& name, const std::vector<std::string_view>& choices) const;

  std::string_view command;
  /// Set for the process of one run of `bench`.
  bool is_bench_run = false;

 private:
  [[nodiscard]] pipeline::GivenValue value_of(const std::string& name) const {
    return {"--" + name, values_.at(name).front()};
  }

  std::vector<std::string> files_;
  std::map<std::string, std::vector<std::string>> values_;
};

[[nodiscard]] std::string joined(const std::vector<std::string_view>& words,
                                 std::string_view separator);

}  // namespace loosen::cli
