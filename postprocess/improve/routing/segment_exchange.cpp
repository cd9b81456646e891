#include "postprocess/improve/routing/segment_exchange.h"

namespace loosen::improving {

void SegmentExchange::find_cuts(const Tour& tour, Vehicle vehicle) {
  vehicle_ = vehicle;
  cuts_.clear();
  Place place = worker_.roads.starts()[vehicle];
  // The first position since the vehicle's last stop that no job spans.
  Position free = Tour::none;
  Position spanned_until = 0;
  const auto cut_before = [&](Place next) {
    if (free != Tour::none)
      cuts_.push_back({free, place, next, worker_.navigator.distance(place, next)});
  };
  for (Position stop = 0; stop < tour.size(); ++stop) {
    // Before the vehicle's first stop, the latest such position leaves the others' stops alone.
    if (stop >= spanned_until && (free == Tour::none || cuts_.empty())) free = stop;
    for (const Visit& visit : worker_.roads.visits(tour.stops()[stop])) {
      if (visit.vehicle != vehicle) continue;
      cut_before(visit.from);
      place = visit.to;
      free = Tour::none;
    }
    if (tour.consumer_count(stop) == 1)
      spanned_until = std::max(spanned_until, tour.consumer(stop) + 1);
  }
  if (free == Tour::none) free = tour.size();
  cut_before(worker_.roads.destinations()[vehicle]);
  worker_.simulator.work += tour.size();
}

bool SegmentExchange::propose(const Tour& tour, double most_rise, double mean_leg,
                              Sequence& stops) {
  constexpr std::size_t other_vehicle_one_in = 16;
  if (!vehicle_ || !had_cuts() || worker_.random.one_in(other_vehicle_one_in)) {
    const std::span<const Visit> visits = worker_.roads.visits(worker_.pick(tour.stops()));
    if (visits.empty()) return false;
    const Vehicle vehicle = worker_.pick(visits).vehicle;
    if (vehicle != vehicle_) find_cuts(tour, vehicle);
  }
  if (!had_cuts()) return false;

  // The way from each of three cuts goes on at the next, counting round from the first.
  const std::size_t count = cuts_.size();
  const std::size_t start = worker_.random.below(count);
  const auto cut = [&](std::size_t offset) -> const Cut& {
    return cuts_[start + offset - (start + offset < count ? 0 : count)];
  };
  const auto rise_of = [&](std::size_t from, std::size_t to) {
    return worker_.navigator.distance(cut(from).from, cut(to).to) - cut(to).length;
  };
  const double noise = mean_leg * worker_.random.factor(tuning::improve::exchange_noise);
  const auto best_of = [&](std::size_t first, std::size_t end, const auto& rise) {
    std::pair best(HUGE_VAL, first);
    for (std::size_t offset = first; offset < end; ++offset) {
      const double own = rise(offset);
      if (own < best.first) best = std::min(best, {own + noise * worker_.random.unit(), offset});
    }
    worker_.simulator.work += end - first;
    return best.second;
  };
  const std::size_t third = best_of(
      2, count, [&](std::size_t one) { return rise_of(one, 0) + cut(0).length - cut(one).length; });
  const auto closing = [&](std::size_t one) { return rise_of(0, one) + rise_of(one, third); };
  const std::size_t second = best_of(1, third, closing);
  if (closing(second) + rise_of(third, 0) > most_rise) return false;

  std::array positions{cut(0).position, cut(second).position, cut(third).position};
  std::ranges::sort(positions);
  stops = tour.stops();
  std::rotate(stops.begin() + positions[0], stops.begin() + positions[1],
              stops.begin() + positions[2]);
  return true;
}

}  // namespace loosen::improving
