#include "parser/meant_file.h"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <functional>
#include <optional>
#include <system_error>
#include <vector>

#include "parser/encoding.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

namespace fs = std::filesystem;
using FileNames = std::vector<std::string>;

/// A hint is not worth a long wait in a huge folder.
constexpr std::size_t most_entries = 100'000;
/// A longer list is no longer a hint.
constexpr std::size_t most_suggested = 3;

/// The names of a folder's subfolders, or else of its files, sorted. Empty if it cannot be read.
FileNames names_in(const fs::path& folder, bool subfolders) {
  FileNames names;
  std::error_code error;
  fs::directory_iterator entry(folder.empty() ? "." : folder, error);
  for (std::size_t seen = 0; !error && entry != fs::directory_iterator() && seen < most_entries;
       ++seen) {
    std::error_code ignored;
    // A dangling link is listed, but cannot be read either.
    const bool exists = entry->exists(ignored);
    if (exists && entry->is_directory(ignored) == subfolders)
      names.push_back(entry->path().filename().string());
    entry.increment(error);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string stem_of(const std::string& name) {
  return fs::path(name).stem().string();
}

bool is_pddl(const std::string& name) {
  return fold_case(name).ends_with(".pddl");
}

/// One of the plans of an anytime run.
struct NumberedPlan {
  /// The name that the planner was told to write to.
  std::string base;
  unsigned number = 0;
};

/// Fast Downward writes BASE.N, and LPG writes BASE_N.SOL.
std::optional<NumberedPlan> as_numbered(const std::string& name) {
  const bool is_lpg = fold_case(name).ends_with(".sol");
  const std::string rest = is_lpg ? stem_of(name) : name;
  const std::size_t separator = rest.find_last_not_of(decimal_digits);
  if (separator == std::string::npos || rest[separator] != (is_lpg ? '_' : '.'))
    return std::nullopt;
  NumberedPlan plan{rest.substr(0, separator)};
  const auto parsed =
      std::from_chars(rest.data() + separator + 1, rest.data() + rest.size(), plan.number);
  if (parsed.ec != std::errc()) return std::nullopt;
  return plan;
}

/// The numbered plan with the highest number that was written for `asked`; empty if there is none.
std::string last_numbered(const std::string& asked, const FileNames& names) {
  // domain.pddl.1 is a second download, and no plan.
  if (is_pddl(asked)) return "";
  std::string base = asked;
  if (const auto numbered = as_numbered(asked)) {
    base = numbered->base;
  } else if (fold_case(asked).ends_with(".sol")) {
    base = stem_of(asked);
  }
  std::string last;
  unsigned highest = 0;
  for (const std::string& name : names) {
    const auto plan = as_numbered(name);
    if (!plan || (plan->base != base && plan->base != asked) || plan->number < highest) continue;
    highest = plan->number;
    last = name;
  }
  return last;
}

/// Without leading zeros, so that p01 and p1 have the same.
std::string numbers_in(std::string_view name) {
  std::string numbers;
  bool in_number = false;
  for (const char c : name) {
    if (in_number && !is_digit(c)) numbers += ' ';
    in_number = is_digit(c) && (in_number || c != '0');
    if (in_number) numbers += c;
  }
  return in_number ? numbers + ' ' : numbers;
}

/// The names that are like `asked` in the likeliest way in which any is.
FileNames alike(const std::string& asked, const FileNames& names) {
  const std::string wanted = fold_case(asked);
  const auto other_case = [&](const std::string& name) { return name == wanted; };
  const auto longer = [&](const std::string& name) { return stem_of(name) == wanted; };
  const auto shorter = [&](const std::string& name) { return name == stem_of(wanted); };
  const auto mistyped = [&](const std::string& name) {
    // p02.plan is no misspelling of p01.plan: it belongs to another task.
    return numbers_in(name) == numbers_in(wanted) && !suggestion(wanted, {name}).empty();
  };
  const auto other_extension = [&](const std::string& name) {
    // Beside a missing p01.plan, p01.pddl is the problem.
    return stem_of(name) == stem_of(wanted) && !is_pddl(name);
  };
  using Likeness = std::function<bool(const std::string&)>;
  const std::vector<Likeness> likeliest_first{other_case, longer, shorter, mistyped,
                                              other_extension};
  for (const Likeness& is_like : likeliest_first) {
    FileNames found;
    for (const std::string& name : names) {
      if (found.size() < most_suggested && is_like(fold_case(name))) found.push_back(name);
    }
    if (!found.empty()) return found;
  }
  return {};
}

/// The folder with each part that does not exist replaced by the only one like it, if there is one.
std::optional<fs::path> meant_folder(const fs::path& asked) {
  fs::path folder;
  for (const fs::path& part : asked) {
    std::error_code ignored;
    if (fs::is_directory(folder / part, ignored)) {
      folder /= part;
      continue;
    }
    const FileNames found = alike(part.string(), names_in(folder, true));
    if (found.size() != 1) return std::nullopt;
    folder /= found.front();
  }
  return folder;
}

std::string question(const fs::path& folder, const FileNames& names) {
  std::string text;
  for (const std::string& name : names) {
    text += text.empty() ? "; did you mean '" : " or '";
    text += (folder / name).string() + "'";
  }
  return text.empty() ? "" : text + "?";
}

}  // namespace

std::string suggest_file(const std::string& missing) {
  const fs::path path(missing);
  const std::string asked = path.filename().string();
  if (asked.empty()) return "";
  const std::optional<fs::path> folder = meant_folder(path.parent_path());
  if (!folder) return "";
  const FileNames names = names_in(*folder, false);
  if (std::binary_search(names.begin(), names.end(), asked)) return question(*folder, {asked});
  const std::string last = last_numbered(asked, names);
  if (!last.empty())
    return question(*folder, {last}) + " Of a planner's numbered plans, the last is the best";
  return question(*folder, alike(asked, names));
}

}  // namespace loosen::parser
