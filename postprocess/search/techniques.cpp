#include "postprocess/search/techniques.h"

#include <algorithm>
#include <utility>

namespace loosen::search {
namespace {

thread_local Turn* innermost_turn = nullptr;

}  // namespace

std::vector<std::string_view> optional_techniques() {
  std::vector<std::string_view> names(technique_names.begin(), technique_names.end());
  for (const Technique needed : {Technique::propagation, Technique::grounding})
    std::erase(names, technique_names.at(static_cast<std::size_t>(needed)));
  return names;
}

void TechniqueLog::switch_off(std::string_view name) {
  is_off_.at(std::ranges::find(technique_names, name) - technique_names.begin()) = true;
}

std::shared_ptr<TechniqueLog> same_switches(const SearchOptions& options) {
  if (options.log == nullptr) return nullptr;
  auto log = std::make_shared<TechniqueLog>();
  log->is_off_ = options.log->is_off_;
  return log;
}

std::vector<TechniqueStats> TechniqueLog::stats() const {
  std::vector<TechniqueStats> used;
  for (std::size_t index = 0; index < counters_.size(); ++index) {
    const Counters& counters = counters_.at(index);
    if (counters.work == 0) continue;
    const std::chrono::nanoseconds time(counters.nanoseconds.load());
    const std::int64_t turns = (counters.work + work_a_turn - 1) / work_a_turn;
    used.push_back({.technique = std::string(technique_names.at(index)),
                    .work = static_cast<std::uint64_t>(turns),
                    .seconds = std::chrono::duration<double>(time).count(),
                    .gains = counters.gains,
                    .bounds = counters.bounds,
                    .proofs = counters.proofs});
  }
  return used;
}

Turn::Turn(Technique technique, const SearchOptions& options)
    : log_(is_on(technique, options) ? options.log.get() : nullptr) {
  if (log_ == nullptr) return;
  outer_ = std::exchange(innermost_turn, this);
  is_auxiliary_ = outer_ != nullptr && outer_->is_auxiliary_;
  counters_ =
      is_auxiliary_ ? outer_->counters_ : &log_->counters_.at(TechniqueLog::index_of(technique));
  started_ = SearchOptions::Clock::now();
}

Turn::~Turn() {
  if (log_ == nullptr) return;
  const SearchOptions::Clock::duration time = SearchOptions::Clock::now() - started_;
  counters_->nanoseconds += std::chrono::nanoseconds(time - time_of_inner_turns_).count();
  counters_->work += work_;
  log_->work_ += work_;
  innermost_turn = outer_;
  if (outer_ != nullptr) outer_->time_of_inner_turns_ += time;
}

TechniqueLog::Counters* Turn::finder() {
  const Turn* turn = innermost_turn;
  return turn == nullptr || turn->is_auxiliary_ ? nullptr : turn->counters_;
}

void Turn::count_gain() {
  if (TechniqueLog::Counters* counters = finder()) ++counters->gains;
}

void Turn::count_proof() {
  if (TechniqueLog::Counters* counters = finder()) ++counters->proofs;
}

}  // namespace loosen::search
