#include "postprocess/improve/routing/router.h"

#include <boost/pending/disjoint_sets.hpp>

namespace loosen::improving {

Router::Router(Worker& worker)
    : worker_(worker), tour_(worker), driver_(worker), jobs_(worker, driver_), segments_(worker) {}

/// Steps that share no atom, even through others, are independent. Each such group is put together,
/// so that a stretch of the tour belongs to one vehicle.
Sequence Router::stops_of(const Sequence& plan) const {
  boost::disjoint_sets_with_storage<> groups(plan.size());
  std::unordered_map<std::size_t, std::size_t> writers;
  for (std::size_t step = 0; step < plan.size(); ++step) {
    for (const operators::Touch touch : worker_.table[plan[step]].touches) {
      if (touch.mode != Mode::read) writers.try_emplace(touch.atom, step);
    }
  }
  std::vector<std::size_t> steps;
  for (std::size_t step = 0; step < plan.size(); ++step) {
    for (const operators::Touch touch : worker_.table[plan[step]].touches) {
      const auto writer = writers.find(touch.atom);
      if (writer != writers.end()) groups.union_set(step, writer->second);
    }
    if (!worker_.roads.is_road(plan[step])) steps.push_back(step);
  }
  stable_sort_by(steps, [&](std::size_t step) { return groups.find_set(step); });
  Sequence stops;
  for (const std::size_t step : steps) stops.push_back(plan[step]);
  worker_.simulator.work += 30 * plan.size();
  return stops;
}

/// The mean price of a way between two stops, and at least that of a step.
double Router::mean_leg(const Sequence& plan) const {
  double price = 0;
  double legs = 1;
  for (std::size_t step = 0; step < plan.size(); ++step) {
    if (worker_.roads.is_road(plan[step])) {
      price += worker_.scorer.price(plan[step]);
    } else if (step > 0 && worker_.roads.is_road(plan[step - 1])) {
      ++legs;
    }
  }
  return std::max(price / legs, worker_.evaluator.mean_price());
}

std::optional<Sequence> Router::anneal(const Sequence& plan, search::Technique technique) {
  namespace tuned = tuning::improve;
  Sequence stops = stops_of(plan);
  Sequence best;
  std::optional<double> price = driver_.drive(stops, best);
  if (!price || stops.empty()) return std::nullopt;
  tour_.assign(stops);
  jobs_.begin(tour_);
  segments_.forget();
  const double first_price = *price;
  double least_price = *price;
  double estimate = driver_.estimate(stops);

  const double leg = mean_leg(best);
  const double rounding = tuned::least_road_length * worker_.evaluator.mean_price();
  const double first_temperature = leg * worker_.random.factor(tuned::tour_temperature);
  const auto size = static_cast<double>(stops.size());
  const bool is_exchange = technique == search::Technique::exchange;
  double& effort = is_exchange ? exchange_effort_ : reroute_effort_;
  const double work = std::min(effort * size, tuned::most_tour_work);
  const double end = static_cast<double>(worker_.simulator.work) + work;
  Sequence trial;
  for (std::size_t failures = 0; failures < tuned::most_failed_tours && tour_.size() > 0;
       ++failures) {
    worker_.simulator.work += tuned::least_move_work;
    const double left = (end - static_cast<double>(worker_.simulator.work)) / work;
    if (left <= 0 || worker_.is_time_up()) break;
    const double most_rise = rounding - first_temperature * left * std::log(worker_.random.unit());
    if (is_exchange ? !segments_.propose(tour_, most_rise, leg, stops)
                    : !jobs_.propose(tour_, estimate + most_rise, stops)) {
      if (is_exchange && segments_.had_cuts() && failures > 0) --failures;
      continue;
    }
    if (stops == tour_.stops()) continue;
    const std::optional<double> next = driver_.drive(stops, trial);
    if (!next || *next > *price + most_rise) continue;
    failures = 0;
    price = next;
    estimate = driver_.estimate(stops);
    tour_.assign(stops);
    segments_.forget();
    if (*price > least_price + rounding) continue;
    least_price = std::min(least_price, *price);
    best.swap(trial);
  }
  // Short runs find the easy gains, and only slow cooling the others.
  if (least_price > first_price - rounding) effort *= tuned::tour_effort_growth;
  if (effort > tuned::most_tour_effort * size) effort = tuned::first_tour_effort;
  return best;
}

}  // namespace loosen::improving
