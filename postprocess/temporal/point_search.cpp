#include "postprocess/temporal/point_search.h"

namespace loosen::temporal {

PointSearch::PointSearch(const Instance& instance, search::Incumbent<Candidate>& best,
                         Settings settings, std::uint64_t seed)
    : best_(best),
      settings_(std::move(settings)),
      random_(seed),
      list_(instance),
      rounds_(tuning::point_search::rounds, instance.plan.trace.size()) {}

bool PointSearch::operator()() {
  if (annealing_.finished() && !restart()) return false;
  annealing_.run(settings_.moves_a_slice, *this, random_);
  return true;
}

double PointSearch::cost(const std::vector<Point>& /*items*/) {
  return list_.schedule() ? settings_.rate(list_, finish_weight_) : HUGE_VAL;
}

bool PointSearch::restart() {
  namespace tuned = tuning::point_search;
  if (idle_.count(best_.upper()) > settings_.most_idle_rounds) return false;
  finish_weight_ = random_.factor(tuned::finish_weight);
  std::vector<Point> start = annealing_.current();
  if (start.empty() || !random_.one_in(tuned::continue_one_in))
    start = list_.items_of(best_.best().trace);
  if (!decode(start)) return false;
  const double start_cost = cost(start);
  annealing_.restart(std::move(start), start_cost,
                     settings_.scale * random_.factor(tuned::temperature), rounds_.next());
  return true;
}

}  // namespace loosen::temporal
