#include "postprocess/improve/routing/ruin_and_recreate.h"

#include <set>

namespace loosen::improving {

RuinAndRecreate::RuinAndRecreate(Worker& worker, Driver& driver)
    : worker_(worker),
      driver_(driver),
      patterns_(worker),
      insertion_(worker, driver),
      can_sweep_(worker.roads.vehicle_count() > 1) {}

void RuinAndRecreate::begin(const Tour& tour) {
  constexpr std::size_t forgets_one_in = 4;
  if (worker_.random.one_in(forgets_one_in)) patterns_.forget();
  patterns_.note_atoms_of(tour.stops());
  is_first_move_ = true;
}

/// About `count` stops that follow each other, or that share an object, such as a place or a
/// vehicle.
std::vector<Position> RuinAndRecreate::related_stops(const Tour& tour, Position count) {
  const Position seed = worker_.random.below(tour.size());
  const std::span<const ObjectId> objects = worker_.index.arguments(tour.stops()[seed]);
  std::vector<Position> found;
  if (count == 1 || objects.empty() || worker_.random.coin()) {
    found.resize(std::min(count, tour.size()));
    std::iota(found.begin(), found.end(), std::min<Position>(seed, tour.size() - found.size()));
    return found;
  }
  const ObjectId shared = worker_.pick(objects);
  for (Position stop = 0; stop < tour.size(); ++stop) {
    if (std::ranges::count(worker_.index.arguments(tour.stops()[stop]), shared) > 0)
      found.push_back(stop);
  }
  worker_.simulator.work += tour.size() / 2;
  worker_.random.shuffle(found);
  found.resize(std::min<std::size_t>(found.size(), count));
  return found;
}

void RuinAndRecreate::remove(Position stop, const Tour& tour, Sequence& removed) {
  // The list grows meanwhile.
  std::vector<Position> open{stop};
  for (std::size_t next = 0; next < open.size(); ++next) {
    is_removed_[open[next]] = true;
    removed.push_back(tour.stops()[open[next]]);
    for (const Position supplier : tour.suppliers(open[next])) {
      const auto effect = worker_.index.main_effect(tour.stops()[supplier]);
      const bool stays_as_goal =
          worker_.index.is_goal(*effect) && effect != worker_.index.main_effect(tour.stops()[stop]);
      if (++lost_consumers_[supplier] == tour.consumer_count(supplier) && !is_removed_[supplier] &&
          !stays_as_goal)
        open.push_back(supplier);
    }
  }
}

/// One that reaches no goal is just dropped.
void RuinAndRecreate::remove_job(Position stop, const Tour& tour) {
  const auto goal_of = [&](Position one) {
    const std::optional<Literal> effect = worker_.index.main_effect(tour.stops()[one]);
    return effect && worker_.index.is_goal(*effect) ? effect : std::nullopt;
  };
  while (tour.consumer(stop) != Tour::none && !goal_of(stop)) stop = tour.consumer(stop);
  if (is_removed_[stop]) return;
  Sequence removed;
  remove(stop, tour, removed);
  if (const std::optional<Literal> goal = goal_of(stop)) jobs_.push_back({*goal, removed});
}

const Sequence& RuinAndRecreate::peers(Literal literal) {
  const auto [entry, is_new] = peers_.try_emplace(literal);
  if (!is_new) return entry->second;
  std::set<Vehicle> seen;
  for (const OperatorId op : worker_.index.achievers(literal)) {
    const std::span<const Visit> visits = worker_.roads.visits(op);
    if (!visits.empty() && seen.insert(visits.front().vehicle).second) entry->second.push_back(op);
  }
  worker_.simulator.work += worker_.index.achievers(literal).size();
  return entry->second;
}

std::vector<Vehicle> RuinAndRecreate::vehicles_of(const Job& job, std::optional<OperatorId> stop,
                                                  OperatorId peer) const {
  std::vector<Vehicle> vehicles;
  for (const OperatorId op : job.stops) {
    for (const Visit& visit : worker_.roads.visits(op)) vehicles.push_back(visit.vehicle);
  }
  if (stop) {
    for (const Visit& visit : worker_.roads.visits(*stop)) std::erase(vehicles, visit.vehicle);
    for (const Visit& visit : worker_.roads.visits(peer)) vehicles.push_back(visit.vehicle);
  }
  sort_unique(vehicles);
  return vehicles;
}

/// Any of those that can take over the most jobs.
std::optional<Vehicle> RuinAndRecreate::ablest_vehicle() {
  std::vector<double> counts(worker_.roads.vehicle_count());
  for (const Job& job : jobs_) {
    for (const OperatorId op : job.stops) {
      const std::optional<Literal> effect = worker_.index.main_effect(op);
      if (!effect || peers(*effect).size() < 2) continue;
      for (const OperatorId peer : peers(*effect))
        ++counts[worker_.roads.visits(peer).front().vehicle];
      worker_.simulator.work += peers(*effect).size() / 2;
    }
  }
  for (double& count : counts) count += count > 0 ? worker_.random.unit() : 0;
  const auto best = std::ranges::max_element(counts);
  if (best == counts.end() || *best == 0) return std::nullopt;
  return best - counts.begin();
}

/// Sets of vehicles to try. Most others have stops already, and so may pass nearby.
std::vector<std::vector<Vehicle>> RuinAndRecreate::crews_for(const Job& job) {
  std::vector<std::vector<Vehicle>> crews{vehicles_of(job)};
  Sequence shared = job.stops;
  std::erase_if(shared, [&](OperatorId op) {
    const std::optional<Literal> effect = worker_.index.main_effect(op);
    return !effect || peers(*effect).size() < 2;
  });
  if (shared.empty()) return crews;
  const OperatorId stop = worker_.pick(shared);
  Sequence others = peers(*worker_.index.main_effect(stop));
  const auto vehicle_of = [&](OperatorId op) { return worker_.roads.visits(op).front().vehicle; };
  worker_.simulator.work += others.size();
  worker_.random.shuffle(others);
  for (const OperatorId peer : others) {
    if (vehicle_of(peer) == favourite_ && forces_favourite_) return {vehicles_of(job, stop, peer)};
  }
  std::size_t tried = 0;
  for (const OperatorId peer : others) {
    const Vehicle vehicle = vehicle_of(peer);
    if (contains_sorted(crews.front(), vehicle)) continue;
    if (vehicle == favourite_ || (is_active_[vehicle] && tried++ < tuning::improve::other_vehicles))
      crews.push_back(vehicles_of(job, stop, peer));
  }
  return crews;
}

bool RuinAndRecreate::propose(const Tour& tour, double most_estimate, Sequence& stops) {
  namespace tuned = tuning::improve;
  // A new vehicle may pay only once it does all the work of others.
  const bool is_first = std::exchange(is_first_move_, false);
  const bool is_sweeping =
      can_sweep_ && (is_first || worker_.random.one_in(1 + tour.size() / tuned::sweeps_a_tour));
  const Position count =
      is_sweeping ? tour.size()
                  : static_cast<Position>(std::ceil(worker_.random.factor(tuned::ruined_jobs)));
  jobs_.clear();
  is_removed_.assign(tour.size(), false);
  lost_consumers_.assign(tour.size(), 0);
  for (const Position stop :
       is_sweeping&& is_first ? first_ids<Position>(count) : related_stops(tour, count))
    remove_job(stop, tour);
  stops.clear();
  is_active_.assign(worker_.roads.vehicle_count(), false);
  for (Position stop = 0; stop < tour.size(); ++stop) {
    if (!is_removed_[stop]) stops.push_back(tour.stops()[stop]);
    for (const Visit& visit : worker_.roads.visits(tour.stops()[stop]))
      is_active_[visit.vehicle] = true;
  }
  favourite_ = is_sweeping || worker_.random.coin() ? ablest_vehicle() : std::nullopt;
  forces_favourite_ = is_sweeping || worker_.random.one_in(tuned::forced_one_in);
  worker_.random.shuffle(jobs_);
  std::vector<Literal> open_goals;
  for (const Job& job : jobs_) open_goals.push_back(job.goal);

  const double noise =
      worker_.random.factor(tuning::improve::recreation_noise) * worker_.evaluator.mean_price();
  const bool leans = worker_.random.coin();
  double room = most_estimate - driver_.estimate(stops);
  const std::uint64_t last_work = worker_.simulator.work + tuned::most_recreation_work;
  for (; !jobs_.empty(); jobs_.pop_back()) {
    if (worker_.simulator.work > last_work || worker_.is_time_up()) {
      can_sweep_ = false;
      return false;
    }
    open_goals.pop_back();
    std::optional<double> least;
    std::vector<std::vector<Vehicle>> crews = crews_for(jobs_.back());
    worker_.random.shuffle(crews);
    for (const std::vector<Vehicle>& crew : crews) {
      if (crew.size() > JobPattern::most_vehicles) continue;
      const JobPattern& pattern = patterns_.pattern_for(jobs_.back().goal, crew);
      if (pattern.options.empty()) continue;
      const std::optional<double> rise = insertion_.insert(
          {pattern, open_goals, least.value_or(room), noise, leans}, stops, trial_);
      if (!rise || (least && *rise >= *least)) continue;
      least = rise;
      best_.swap(trial_);
    }
    if (!least) return false;
    room -= *least;
    stops.swap(best_);
  }
  return room >= 0;
}

}  // namespace loosen::improving
