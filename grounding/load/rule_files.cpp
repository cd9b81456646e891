#include "grounding/load/rule_files.h"

#include <map>

#include "grounding/load/due_goals.h"
#include "grounding/load/step_matcher.h"
#include "parser/side_files.h"
#include "parser/words.h"

namespace loosen::grounding {
namespace {

using parser::in_quotes;
using parser::SideRule;

/// A file that was written for a longer plan would bury every other message.
constexpr std::size_t most_reported_entries = 20;

/// Calls `visit(file, rules)` for each side file.
template <class Visit>
void for_each_side_file(const parser::Syntax& syntax, PatternReader& reader,
                        const LoadOptions& options, bool reads_durations, const Visit& visit) {
  const auto naming = [&](std::string_view text) {
    if (syntax.action_names.find(text)) return parser::Naming::action;
    const bool is_entry = !text.empty() && reader.fits_task(reader.read(text));
    return is_entry ? parser::Naming::other_entry : parser::Naming::nothing;
  };
  const auto* table = std::get_if<parser::Source>(&options.durations);
  if (table != nullptr && reads_durations) visit(*table, parser::read_durations(*table, naming));
  for (const parser::Source& file : options.non_concurrent)
    visit(file, parser::read_non_concurrent(file));
  for (const parser::Source& file : options.constraints)
    visit(file, parser::read_constraints(file));
}

/// For an entry that begins with a predicate.
std::string why_no_goal(const StepPattern& entry) {
  for (const ArgumentPattern& argument : entry.arguments) {
    if (argument.is_unknown)
      return " matches no goal: the task has no object or type " + in_quotes(argument.word);
  }
  return " matches no action, and no atom that the goal requires and that can change";
}

class RuleList {
 public:
  RuleList(const GroundPlan& plan, const LoadOptions& options, std::vector<Warning>& warnings)
      : plan_(plan),
        options_(options),
        warnings_(warnings),
        reader_(plan.syntax()),
        matcher_(plan) {}

  void add_files() {
    for_each_side_file(plan_.syntax(), reader_, options_, !plan_.is_temporal(),
                       [&](const parser::Source& file, std::vector<SideRule> rules) {
                         add_file(file, std::move(rules));
                       });
  }

  void add_stored(const std::string& file, SideRule rule) {
    if (options_.may_be_outdated) {
      const std::string text = parser::rule_text(rule);
      const bool binds = drop_entries_for_other_tasks(rule);
      if (!binds || text != parser::rule_text(rule)) {
        warnings_.push_back({file + ": " + in_quotes(text) +
                                 " names what the task no longer has, " +
                                 (binds ? "and binds only the rest" : "and is dropped"),
                             true});
      }
      if (!binds) return;
    }
    check(rule, file + ", rule ");
    add(std::move(rule), file);
  }

  [[nodiscard]] std::vector<SideRule> take() { return std::move(rules_); }

 private:
  /// False if the rest of the rule binds nothing. Several entries of a `--non-concurrent` line are
  /// kept apart from each other, and so one of them alone says nothing.
  [[nodiscard]] bool drop_entries_for_other_tasks(SideRule& rule) {
    if (is_for_goals(rule, plan_.syntax(), reader_)) return names_a_goal(rule);
    const bool needs_two = rule.kind == SideRule::Kind::non_concurrent && rule.entries.size() > 1;
    std::erase_if(rule.entries, [&](const std::string& entry) {
      return !reader_.fits_task(reader_.read(entry));
    });
    return rule.entries.size() >= (needs_two ? 2 : 1);
  }

  [[nodiscard]] bool names_a_goal(const SideRule& rule) {
    return !goals_matching(rule.entries.front(), reader_, plan_.task()).empty();
  }

  void add_file(const parser::Source& file, std::vector<SideRule> rules) {
    if (rules.empty()) warnings_.push_back({file.name() + " holds no entry", true});
    std::size_t idle_entries = 0;
    for (SideRule& rule : rules) {
      if (options_.shares_side_files && !drop_entries_for_other_tasks(rule)) continue;
      check(rule, "");
      const bool needs_no_step = options_.expects_other_steps ||
                                 rule.kind == SideRule::Kind::forbid ||
                                 is_for_goals(rule, plan_.syntax(), reader_);
      for (const std::string& entry : rule.entries) {
        if (needs_no_step || matches_a_step(entry)) continue;
        if (++idle_entries > most_reported_entries) continue;
        warnings_.push_back({rule.place + ": " + in_quotes(entry) + " matches no step of the plan",
                             !rule.gives_durations()});
      }
      add(std::move(rule), file.name());
    }
    if (idle_entries > most_reported_entries)
      warnings_.push_back({file.name() + ": more entries match no step"});
  }

  [[nodiscard]] bool matches_a_step(const std::string& entry) {
    const auto [known, is_new] = is_matched_.try_emplace(entry);
    if (is_new) known->second = !matcher_.matching(reader_.read(entry)).empty();
    return known->second;
  }

  /// Such as "; did you mean 'delivered'?". Empty if it may as well be an action.
  [[nodiscard]] std::string predicate_meant(std::string_view entry) const {
    const parser::Syntax& syntax = plan_.syntax();
    const std::string_view name = entry.substr(0, entry.find(' '));
    if (syntax.action_names.find(name) || !syntax.action_names.suggest(name).empty()) return "";
    std::vector<std::string_view> names;
    for (const parser::Symbol& symbol : syntax.symbols) names.push_back(symbol.name);
    return parser::suggestion(name, names);
  }

  void check(const SideRule& rule, const std::string& origin) {
    if (rule.value > max_time_units)
      throw parser::Unsupported(origin + rule.place + ": the time is past the limit of 10^12");
    if (is_for_goals(rule, plan_.syntax(), reader_)) {
      if (names_a_goal(rule)) return;
      throw parser::InputError(origin + rule.place + ": " + in_quotes(rule.entries.front()) +
                               why_no_goal(reader_.read(rule.entries.front())));
    }
    for (const std::string& entry : rule.entries) {
      const bool leads_others = rule.kind == SideRule::Kind::non_concurrent &&
                                &entry == rule.entries.data() && rule.entries.size() > 1;
      const std::string fault = leads_others && entry == "*"
                                    ? " may be a bullet; remove it, or for every step put it last"
                                    : reader_.fault_of(reader_.read(entry));
      if (fault.empty()) continue;
      const std::string hint = rule.kind == SideRule::Kind::deadline ? predicate_meant(entry) : "";
      throw parser::InputError(origin + rule.place + ": " + in_quotes(entry) +
                               (hint.empty() ? fault : " matches no action and no goal" + hint));
    }
  }

  /// Leaves one rule for each list of entries. A file with a line for each step repeats an action
  /// as often as the plan does, and would take their product to match.
  void add(SideRule rule, const std::string& file) {
    if (rule.kind == SideRule::Kind::resource) settle_capacity(rule);
    const auto [known, is_new] =
        places_.try_emplace({rule.kind, rule.name, rule.entries}, rules_.size());
    if (is_new) return rules_.push_back(std::move(rule));
    SideRule& first = rules_[known->second];
    if (first.value == rule.value) return;
    const bool is_stricter = (rule.kind == SideRule::Kind::release) == (rule.value > first.value);
    if (rule.is_stored && !first.is_stored) {
      warnings_.push_back(
          {file + ": " + in_quotes(parser::rule_text(rule)) + " is replaced by " + first.place,
           true});
    } else if (is_stricter) {
      first = std::move(rule);
    }
  }

  /// The stored steps of a resource name its capacity too, and stored_rules.h warns of a change.
  void settle_capacity(SideRule& rule) {
    const SideRule& first = resources_.try_emplace(rule.name, rule).first->second;
    if (first.value != rule.value && first.is_stored == rule.is_stored) {
      throw parser::InputError(rule.place + ": expected the capacity given before, in " +
                               first.place);
    }
    rule.value = first.value;
  }

  const GroundPlan& plan_;
  const LoadOptions& options_;
  std::vector<Warning>& warnings_;
  PatternReader reader_;
  StepMatcher matcher_;
  std::vector<SideRule> rules_;
  /// Into `rules_`, by kind, resource and entries.
  std::map<std::tuple<SideRule::Kind, std::string, std::vector<std::string>>, std::size_t> places_;
  /// By name: the first rule for it.
  std::map<std::string, SideRule> resources_;
  std::unordered_map<std::string, bool> is_matched_;
};

}  // namespace

std::vector<SideRule> read_rules(const GroundPlan& plan, const parser::PlanSyntax& written,
                                 const LoadOptions& options, std::vector<Warning>& warnings) {
  if (!options.has_side_files() && !written.rules) return {};
  RuleList list(plan, options, warnings);
  list.add_files();
  if (!written.rules) return list.take();
  for (const SideRule& rule : *written.rules) {
    const bool is_table = rule.kind == SideRule::Kind::duration;
    if (!rule.gives_durations() ||
        (is_table && options.has_durations(LoadOptions::Durations::as_written)))
      list.add_stored(written.file, rule);
  }
  return list.take();
}

UnfitEntries unfit_entries(parser::Syntax syntax, const LoadOptions& options) {
  const auto lifted = std::make_shared<const LiftedTask>(std::move(syntax));
  PatternReader reader(lifted->syntax);
  // Only a deadline on a goal needs it.
  std::optional<GroundTask> task;
  UnfitEntries unfit;
  const auto note = [&](const parser::Source& /*file*/, const std::vector<SideRule>& rules) {
    for (const SideRule& rule : rules) {
      for (const std::string& entry : rule.entries) {
        const StepPattern pattern = reader.read(entry);
        const std::string place = rule.place + ": " + in_quotes(entry);
        if (is_for_goals(rule, lifted->syntax, reader)) {
          if (!task) task.emplace(lifted).complete();
          if (goals_matching(entry, reader, *task).empty())
            unfit.emplace(place, why_no_goal(pattern));
        } else if (!reader.fits_task(pattern)) {
          unfit.emplace(place, reader.fault_of(pattern));
        }
      }
    }
  };
  for_each_side_file(lifted->syntax, reader, options, true, note);
  return unfit;
}

}  // namespace loosen::grounding
