#include "output/view/action_kinds.h"

#include <array>
#include <cctype>
#include <set>

#include "loosen/invariant.h"
#include "output/view/account.h"
#include "output/view/call.h"

namespace loosen::output {
namespace {

/// Neighbours differ the most, since most domains need only the first few.
constexpr std::array action_colours{"#8fbce6", "#f5b26b", "#94d19a", "#e79bc4", "#e9dc72",
                                    "#b9a6e8", "#7fd6d2", "#f2948a", "#c9ab8a", "#c4e08a",
                                    "#c9def5", "#f8d6e6", "#a3b3ad", "#fbe3bd"};
constexpr std::string_view word_breaks = "-_";
constexpr std::size_t most_stem_words = 4;

using StepCounts = std::map<std::string, std::size_t, std::less<>>;

/// The first words of a name, before any later one that has one of `stops`.
std::string_view stem_of(std::string_view name, std::size_t words, std::string_view stops) {
  std::size_t end = name.find_first_of(word_breaks);
  for (; words > 1 && end != std::string_view::npos; --words) {
    const std::size_t next = name.find_first_of(word_breaks, end + 1);
    if (name.find_first_of(stops, end) < next) break;
    end = next;
  }
  return name.substr(0, end);
}

/// The names, in as many groups as there are colours if their stems allow it.
std::map<std::string, std::vector<std::string>> grouped_names(const StepCounts& counts) {
  std::map<std::string, std::vector<std::string>> groups;
  for (const auto& [name, count] : counts) groups[name] = {name};
  const auto regroup = [&](std::size_t words, std::string_view stops) {
    groups.clear();
    for (const auto& [name, count] : counts)
      groups[std::string(stem_of(name, words, stops)) + "*"].push_back(name);
  };
  if (groups.size() <= action_colours.size()) return groups;
  for (std::size_t words = most_stem_words; words > 0 && groups.size() > action_colours.size();
       --words)
    regroup(words, "0123456789");
  // Names such as task-3-1 differ only in their numbers.
  for (std::size_t words = 2; words <= most_stem_words && groups.size() == 1; ++words)
    regroup(words, "");
  return groups;
}

/// The initials of its words, then its other letters, and then any.
std::string letters_for(std::string_view name) {
  std::string initials;
  for (std::size_t i = 1; i < name.size(); ++i) {
    if (word_breaks.find(name[i - 1]) != std::string_view::npos) initials += name[i];
  }
  return std::string(name.substr(0, 1)) + initials + std::string(name) +
         "abcdefghijklmnopqrstuvwxyz";
}

}  // namespace

ActionKinds::ActionKinds(const Report& report) {
  StepCounts counts;
  for (const ReportStep& step : report.steps) ++counts[std::string(CallWords(step.action).name)];
  if (has_input_steps(report)) {
    for (const InputStep& step : report.origin->steps)
      counts.try_emplace(std::string(CallWords(step.action).name));
  }

  using Members = std::vector<std::string>;
  std::vector<std::pair<ActionKind, Members>> ranked;
  for (auto& [stem, names] : grouped_names(counts)) {
    ActionKind kind{.name = names.size() == 1 ? names.front() : stem};
    for (const std::string& name : names) kind.steps += counts.at(name);
    ranked.emplace_back(std::move(kind), std::move(names));
  }
  stable_sort_by(ranked, [](const auto& entry) { return SIZE_MAX - entry.first.steps; });

  for (auto& [kind, names] : ranked) {
    if (kinds_.size() < action_colours.size()) {
      kind.colour = action_colours.at(kinds_.size());
      kinds_.push_back(kind);
    } else {
      if (kinds_.size() == action_colours.size())
        kinds_.push_back({.name = "other actions", .colour = neutral_colour});
      kinds_.back().steps += kind.steps;
    }
    for (const std::string& name : names) index_by_name_[name] = kinds_.size() - 1;
  }
  if (kinds_.size() > 1) choose_letters();
}

void ActionKinds::choose_letters() {
  std::set<char> taken;
  for (ActionKind& kind : kinds_) {
    for (const char letter : letters_for(kind.name)) {
      if (letter < 'a' || letter > 'z' || !taken.insert(letter).second) continue;
      kind.letter = static_cast<char>(std::toupper(letter));
      break;
    }
  }
}

std::size_t ActionKinds::index_of(std::string_view action) const {
  const auto found = index_by_name_.find(CallWords(action).name);
  LOOSEN_ASSERT(found != index_by_name_.end());
  return found->second;
}

}  // namespace loosen::output
