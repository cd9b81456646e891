#include "pipeline/settings.h"

#include "core/tolerances.h"
#include "loosen/invariant.h"
#include "pipeline/option_table.h"
#include "pipeline/remembered_durations.h"
#include "postprocess/search/techniques.h"

namespace loosen::pipeline {
namespace {

/// Null unless an option needs it, since counting takes a little time.
std::shared_ptr<search::TechniqueLog> technique_log(const Options& options) {
  if (!options.stats && !options.work_limit && options.without.empty()) return nullptr;
  const auto log = std::make_shared<search::TechniqueLog>();
  const std::vector<std::string_view> names = search::optional_techniques();
  for (const std::string& name : options.without)
    log->switch_off(names[GivenValue{"without", name}.choice(names)]);
  return log;
}

}  // namespace

grounding::LoadOptions load_options(const Options& options, Durations otherwise) {
  if (options.epsilon &&
      (*options.epsilon < tolerance::least_epsilon || *options.epsilon > tolerance::most_epsilon))
    throw InvalidOption("epsilon must be from " + format_time(tolerance::least_epsilon) + " to " +
                        format_time(tolerance::most_epsilon) + "; to_time converts a number");
  const bool is_share = options.margin >= 0 && options.margin <= most_margin;
  if (!is_share) throw InvalidOption("the margin must be from 0 to 100, such as 0.1 for a tenth");
  if (options.durations && options.durations_of)
    throw InvalidOption("give durations or a function for them, not both");
  return {.durations = options.durations.value_or(otherwise),
          .non_concurrent = options.non_concurrent,
          .constraints = options.constraints,
          .epsilon = options.epsilon,
          .accepts_rounded_times = true,
          .prefers_own_durations = !options.durations && !options.durations_of,
          .expects_other_steps = options.expects_other_steps,
          .durations_of = remembered(options.durations_of),
          .shares_side_files = options.shares_side_files,
          .reading = options.reading,
          .margin = options.margin};
}

SearchOptions search_options(const Options& options) {
  // Thirty years, which the clock can still hold.
  constexpr Seconds longest(most_seconds);
  const bool is_time = options.time_limit.count() >= 0;
  if (!is_time) throw InvalidOption("the time limit must be 0 or more");
  if (options.threads == 0) throw InvalidOption("the number of threads must be 1 or more");
  const bool is_factor = options.max_cost.value_or(1) >= 1;
  if (!is_factor)
    throw InvalidOption("the most cost is a factor of the input's, and must be 1 or more");
  const auto limit = std::chrono::duration_cast<SearchOptions::Clock::duration>(
      std::min(options.time_limit, longest));
  return {.deadline = SearchOptions::Clock::now() + limit,
          .threads = options.threads,
          .seed = options.seed,
          .interrupt = options.interrupt,
          .on_progress = options.on_progress,
          .may_detach_threads = options.may_detach_threads,
          .log = technique_log(options),
          .work_deadline = options.work_limit ? static_cast<std::int64_t>(
                                                    std::min(*options.work_limit, most_turns)) *
                                                    search::work_a_turn
                                              : never};
}

void announce(std::span<const Warning> warnings, const Options& options) {
  if (options.on_warning) std::ranges::for_each(warnings, options.on_warning);
  if (options.strict && !warnings.empty()) throw StrictWarning(warnings.front().text);
}

void announce_later_ones(const Result& result, std::size_t announced, const Options& options) {
  LOOSEN_ASSERT(announced <= result.warnings.size());
  std::vector<Warning> warnings;
  for (const std::string& text : std::span(result.warnings).subspan(announced))
    warnings.push_back({text});
  announce(warnings, options);
}

}  // namespace loosen::pipeline
