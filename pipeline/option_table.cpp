#include "pipeline/option_table.h"

#include <array>
#include <sstream>
#include <thread>

#include <sched.h>

#include "core/tolerances.h"
#include "parser/words.h"
#include "postprocess/search/techniques.h"

namespace loosen::pipeline {
namespace {

constexpr std::size_t most_useful_threads = 8;

/// Of a list with commas.
std::vector<std::string> listed_words(std::string_view list) {
  std::vector<std::string> listed;
  std::istringstream words(std::string(list) + ",");
  for (std::string word; std::getline(words, word, ',');) listed.emplace_back(parser::trim(word));
  return listed;
}

/// The place of each word among the choices, without repeats.
std::vector<std::size_t> listed_choices(const GivenValue& list,
                                        const std::vector<std::string_view>& choices) {
  std::vector<std::size_t> chosen;
  for (const std::string& word : listed_words(list.text)) {
    const std::size_t choice = GivenValue{list.option, word}.choice(choices);
    if (std::ranges::count(chosen, choice) == 0) chosen.push_back(choice);
  }
  return chosen;
}

void set_delays(Options& options, const GivenValue& list) {
  for (const std::string& word : listed_words(list.text)) {
    const std::size_t sign = word.find('=');
    if (sign == std::string::npos) {
      throw InvalidOption(list.option + " takes a step's id and a time, such as 3=12.5, not " +
                          parser::in_quotes(word));
    }
    const std::string_view text = word;
    const std::size_t id = GivenValue{list.option, text.substr(0, sign)}.count(0, SIZE_MAX);
    const double time = GivenValue{list.option, text.substr(sign + 1)}.number(0, most_seconds);
    if (!options.delay.emplace(id, to_time(time)).second)
      throw InvalidOption(list.option + " names step " + std::to_string(id) + " twice");
  }
}

// Bench makes the keys of its runs from the options in this order.
constexpr std::array option_rows{
    OptionRow{"method", OptionGroup::choice, ValueKind::word, "", "",
              [](Options& options, const GivenValue& value) {
                options.method = polynomial_methods()[value.choice(polynomial_methods())];
              }},
    OptionRow{"minimize", OptionGroup::choice, ValueKind::word, "", "",
              [](Options& options, const GivenValue& value) {
                std::vector<std::string_view> names;
                for (const Measure& measure : measures()) names.push_back(measure.name);
                options.minimize = measures()[value.choice(names)].objective;
              }},
    OptionRow{"methods", OptionGroup::choice, ValueKind::word},

    OptionRow{
        "durations", OptionGroup::input, ValueKind::word, "unit|cost|written|FILE",
        "How long instantaneous actions last: 1, their cost, as the plan says, or as a table of "
        "action and duration says (default: the plan's own; else unit, and for validate "
        "written)",
        [](Options& options, const GivenValue& value) {
          if (duration_words().contains(value.text))
            options.durations = duration_words().at(value.text);
        }},
    OptionRow{
        "non-concurrent", OptionGroup::input, ValueKind::files, "FILE",
        "Steps that must not overlap, one group a line: actions, patterns such as (drive t1 * *), "
        "objects or types. With a type alone, each of its objects does one thing at a time. May be "
        "repeated"},
    OptionRow{"constraints", OptionGroup::input, ValueKind::files, "FILE",
              "Lines of 'release ACTION TIME', 'deadline ACTION|GOAL TIME', 'forbid ACTION' and "
              "'resource NAME CAPACITY "
              "ACTION...'. An action may be a pattern, an object or a type. May be repeated"},
    OptionRow{
        "epsilon", OptionGroup::input, ValueKind::number, "E",
        "The least time between starts and ends of steps that conflict (default: a stored result's "
        "own; else 0.002, or 0.001 if VAL needs -t for the input)",
        [](Options& options, const GivenValue& value) {
          options.epsilon = to_time(
              value.number(to_units(tolerance::least_epsilon), to_units(tolerance::most_epsilon)));
        }},
    OptionRow{
        "reading", OptionGroup::input, ValueKind::word, "first|last|all",
        "What counts in a text with several lists of steps, such as a draft and its correction "
        "(default: refuse such a text)",
        [](Options& options, const GivenValue& value) {
          options.reading = static_cast<Reading>(value.choice({"first", "last", "all"}));
        }},
    OptionRow{"strict", OptionGroup::input, ValueKind::none, "",
              "Make every warning an error, with exit code 2",
              [](Options& options, const GivenValue&) { options.strict = true; }},

    OptionRow{"prune", OptionGroup::search, ValueKind::none, "",
              "First remove the steps that the goal does not need",
              [](Options& options, const GivenValue&) { options.prune = true; }},
    OptionRow{"keep-metric", OptionGroup::search, ValueKind::none, "",
              "Let the problem's metric get no worse, even under --minimize",
              [](Options& options, const GivenValue&) { options.keep_metric = true; }},
    OptionRow{"time-limit", OptionGroup::search, ValueKind::number, "SECONDS",
              "Wall clock for the searches (default 10). The best result so far is written at the "
              "limit and on Ctrl-C",
              [](Options& options, const GivenValue& value) {
                options.time_limit = Seconds(value.number(0, most_seconds));
              }},
    OptionRow{
        "threads", OptionGroup::search, ValueKind::count, "N",
        "Threads for the searches (default: the available cores, at most 8)",
        [](Options& options, const GivenValue& value) { options.threads = value.count(1, 256); }},
    OptionRow{"seed", OptionGroup::search, ValueKind::count, "N",
              "Seed for the searches (default 0)",
              [](Options& options, const GivenValue& value) {
                options.seed = value.count(0, UINT64_MAX);
              }},
    OptionRow{"margin", OptionGroup::search, ValueKind::number, "SHARE",
              "Keep every deadline even if all steps take this share longer, such as 0.1",
              [](Options& options, const GivenValue& value) {
                options.margin = value.number(0, most_margin);
              }},
    OptionRow{"work-limit", OptionGroup::result, ValueKind::count, "N",
              "Also stop after this many rounds of the search. With one thread and enough time, "
              "the result is then the same every time",
              [](Options& options, const GivenValue& value) {
                options.work_limit = value.count(0, most_turns);
              }},
    OptionRow{"without", OptionGroup::result, ValueKind::word, "LIST",
              "Techniques of the searches to switch off, such as annealing,maxsat",
              [](Options& options, const GivenValue& value) {
                const std::vector<std::string_view> names = search::optional_techniques();
                for (const std::size_t choice : listed_choices(value, names))
                  options.without.emplace_back(names[choice]);
              }},
    OptionRow{"stats", OptionGroup::result, ValueKind::none, "",
              "Say how much each technique of the search worked, and what it found or proved",
              [](Options& options, const GivenValue&) { options.stats = true; }},

    OptionRow{"change", OptionGroup::change, ValueKind::word, "steps|arguments",
              "What improve may change: anything (default), or only the objects of each step",
              [](Options& options, const GivenValue& value) {
                options.change = static_cast<Change>(value.choice({"steps", "arguments"}));
              }},
    OptionRow{
        "max-cost", OptionGroup::change, ValueKind::number, "FACTOR",
        "Keep the cost within this many times the input's, such as 1.1",
        [](Options& options, const GivenValue& value) { options.max_cost = value.number(1, 1e9); }},

    OptionRow{
        "audit", OptionGroup::audit, ValueKind::none, "",
        "PLAN is the log of a real run: its steps lasted as it says, whatever the domain allows",
        [](Options& options, const GivenValue&) { options.audit = true; }},
    OptionRow{"after", OptionGroup::moment, ValueKind::count, "N",
              "Give the state just after the step with this id; 0 is the start",
              [](Options& options, const GivenValue& value) {
                options.after = value.count(0, SIZE_MAX);
              }},
    OptionRow{
        "at", OptionGroup::moment, ValueKind::number, "TIME",
        "Give the state at this time, after the steps that end then and before those that start",
        [](Options& options, const GivenValue& value) {
          options.at = to_time(value.number(0, max_time_units));
        }},

    OptionRow{"recover", OptionGroup::recovery, ValueKind::none, "",
              "After a setback, repair the rest of the plan with other steps",
              [](Options& options, const GivenValue&) { options.recover = true; }},
    OptionRow{"runs", OptionGroup::simulation, ValueKind::count, "N",
              "How many runs (default 1000)",
              [](Options& options, const GivenValue& value) {
                options.runs = value.count(1, most_runs);
              }},
    OptionRow{"noise", OptionGroup::simulation, ValueKind::number, "FACTOR",
              "A step takes from 1/FACTOR to FACTOR times its planned duration (default 2, or 1 "
              "with --delay or --fail)",
              [](Options& options, const GivenValue& value) {
                options.noise = value.number(1, most_noise);
              }},
    OptionRow{
        "failures", OptionGroup::simulation, ValueKind::number, "CHANCE",
        "The chance that a step fails, such as 0.05 (default 0)",
        [](Options& options, const GivenValue& value) { options.failures = value.number(0, 1); }},
    OptionRow{"delay", OptionGroup::simulation, ValueKind::list, "ID=TIME",
              "This step takes so much longer in every run. May be repeated", set_delays},
    OptionRow{"fail", OptionGroup::simulation, ValueKind::list, "ID",
              "This step fails in every run. May be repeated",
              [](Options& options, const GivenValue& list) {
                for (const std::string& word : listed_words(list.text))
                  options.fail.push_back(GivenValue{list.option, word}.count(0, SIZE_MAX));
              }},
};

std::string spelled(std::string_view name, Spelling spelling) {
  std::string word(name);
  if (spelling == Spelling::flag) return "--" + word;
  std::ranges::replace(word, '-', '_');
  return word;
}

/// `list` has names between commas, and "all" for those that keep the steps.
std::vector<const Method*> listed_methods(const std::string& list, const std::string& option,
                                          bool takes_none) {
  std::vector<std::string_view> names;
  for (const Method& method : all_methods()) {
    if (!method.repairs) names.push_back(method.name);
  }
  names.emplace_back("all");
  if (takes_none) names.emplace_back("none");
  std::vector<const Method*> chosen;
  const auto add = [&](const Method* method) {
    if (std::ranges::count(chosen, method) == 0) chosen.push_back(method);
  };
  for (const std::size_t choice : listed_choices({option, list}, names)) {
    if (names[choice] == "all") {
      for (const Method& method : methods()) add(find_method(method.name));
    } else {
      add(find_method(names[choice]));
    }
  }
  return chosen;
}

}  // namespace

std::span<const OptionRow> option_table() {
  return option_rows;
}

Options options_from(const GivenOptions& given, Spelling spelling) {
  Options options{.threads = std::min(available_cores(), most_useful_threads)};
  for (const OptionRow& row : option_rows) {
    const auto found = given.find(row.name);
    if (found != given.end() && row.set != nullptr)
      row.set(options, {spelled(row.name, spelling), found->second});
  }
  return options;
}

std::vector<const Method*> methods_from(const GivenOptions& given, Spelling spelling,
                                        bool takes_none) {
  const std::string option = spelled("methods", spelling);
  std::vector<const Method*> chosen;
  if (given.contains("methods")) chosen = listed_methods(given.at("methods"), option, takes_none);
  const auto changes_steps = [](const Method* method) {
    return method != nullptr && method->changes_steps();
  };
  if (std::ranges::any_of(chosen, changes_steps)) return chosen;
  for (const OptionRow& row : option_rows) {
    if (row.group != OptionGroup::change || !given.contains(row.name)) continue;
    throw InvalidOption(spelled(row.name, spelling) +
                        " is for the methods of improve; name one in " + option);
  }
  return chosen;
}

std::vector<std::string_view> polynomial_methods() {
  std::vector<std::string_view> names;
  for (const Method& method : methods()) {
    if (!method.minimizes) names.push_back(method.name);
  }
  return names;
}

const std::map<std::string_view, Durations>& duration_words() {
  static const std::map<std::string_view, Durations> words{
      {"unit", Durations::unit}, {"cost", Durations::cost}, {"written", Durations::as_written}};
  return words;
}

std::size_t available_cores() {
#ifdef CPU_COUNT
  // A cluster job may use only some of the machine's cores.
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace loosen::pipeline
