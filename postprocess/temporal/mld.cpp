#include "postprocess/temporal/mld.h"

#include "postprocess/search/tuning.h"
#include "postprocess/temporal/deorder.h"
#include "postprocess/temporal/swaps.h"

namespace loosen {
namespace temporal {
namespace {

/// Two steps of which the first ends before the second starts, and that may be freed.
struct Turn {
  StepId first;
  StepId second;
  const Interaction* interaction;
  bool is_freed = false;
};

class PairLoosener {
 public:
  PairLoosener(const Instance& instance, const Run& run, const TemporalSolution& definite,
               const std::function<bool()>& stop, const std::function<bool(Arc)>& is_candidate)
      : instance_(instance),
        stop_(stop),
        plan_(instance.plan),
        definite_(definite),
        interactions_(instance, run, definite, stop),
        swaps_(instance, interactions_),
        turns_(instance.task.size()),
        sources_(plan_.points()) {
    for (const auto& [steps, interaction] : interactions_.between_steps) {
      if (stop()) break;
      const bool is_tried = !is_candidate || is_candidate(steps);
      if (is_tried && may_be_freed(steps.before, steps.after, interaction)) {
        turns_[steps.after].push_back({steps.before, steps.after, &interaction});
      } else if (is_tried && may_be_freed(steps.after, steps.before, interaction)) {
        turns_[steps.before].push_back({steps.after, steps.before, &interaction});
      } else {
        keep(interaction.links);
      }
    }
  }

  Loosened loosen(search::Random* random) {
    sweep(random);
    if (stop_())
      return with_pairs({.links = definite_.links},
                        closure_of(plan_, definite_.links, interactions_.points()));
    BitMatrix earlier;
    do {
      earlier = closure_of(plan_, links_, interactions_.points());
    } while (order_half_free_pairs(earlier));
    return result(earlier);
  }

 private:
  [[nodiscard]] bool may_be_freed(StepId first, StepId second, const Interaction& between) const {
    const Time room = interactions_.time(start_of(second)) - interactions_.time(end_of(first));
    return !between.is_watched && !between.links.empty() && room >= definite_.epsilon &&
           interactions_.is_ordered(end_of(first), start_of(second));
  }

  void keep(std::span<const Link> links) {
    links_.insert(links_.end(), links.begin(), links.end());
    for (const Link& link : links) sources_[link.to].push_back(link.from);
  }

  void sweep(search::Random* random) {
    BitMatrix earlier = empty_matrix(plan_.points());
    for (const Point point : interactions_.points()) {
      if (stop_()) return;
      if (plan_.is_timed(point)) continue;
      std::size_t merged = 0;
      const auto merge_sources = [&] {
        for (; merged < sources_[point].size(); ++merged) {
          const Point source = sources_[point][merged];
          if (!earlier[point][source]) earlier[point] |= earlier[source];
          earlier[point].set(source);
        }
      };
      if (!is_start(point)) sources_[point].push_back(start_of(step_of(point)));
      merge_sources();
      if (!is_start(point)) continue;
      for (Turn& turn : latest_first(step_of(point), random)) {
        const bool is_implied = earlier[point][start_of(turn.first)];
        turn.is_freed =
            !is_implied && swaps_.try_to_free(turn.first, turn.second, turn.interaction->atoms);
        if (!turn.is_freed) keep(turn.interaction->links);
        merge_sources();
      }
    }
  }

  std::vector<Turn>& latest_first(StepId step, search::Random* random) {
    std::vector<Turn>& turns = turns_[step];
    std::ranges::sort(turns, std::greater<>(),
                      [&](const Turn& turn) { return interactions_.place(end_of(turn.first)); });
    if (random != nullptr && random->one_in(tuning::temporal_orderings::shuffle_one_in))
      random->shuffle(turns);
    return turns;
  }

  /// If links through other steps make one of a freed pair start before the other ends, it can only
  /// go first. It is then ordered, and has to count as that. False if there is no such pair.
  bool order_half_free_pairs(const BitMatrix& earlier) {
    bool has_ordered = false;
    for (std::vector<Turn>& turns : turns_) {
      for (Turn& turn : turns) {
        if (!turn.is_freed || !earlier[end_of(turn.second)][start_of(turn.first)]) continue;
        for (const Link& cause : turn.interaction->links) {
          links_.push_back({end_of(turn.first), start_of(turn.second), definite_.epsilon,
                            cause.kind, cause.subject});
        }
        turn.is_freed = false;
        has_ordered = true;
      }
    }
    return has_ordered;
  }

  [[nodiscard]] Apart apart(const Turn& turn) const {
    if (turn.interaction->atoms.empty()) {
      // The links of a stored order come first, and name no cause.
      const std::vector<Link>& links = turn.interaction->links;
      const Link& rule = links.front().kind == ReasonKind::given ? links.back() : links.front();
      return {turn.first, turn.second, rule.kind, rule.subject};
    }
    const Atom atom = turn.interaction->atoms.front();
    return {turn.first, turn.second, conflict_kind(instance_.task.atoms[atom].kind),
            static_cast<std::uint32_t>(atom)};
  }

  [[nodiscard]] Loosened with_pairs(Loosened loosened, const BitMatrix& earlier) const {
    loosened.earlier_steps = empty_matrix(instance_.task.size());
    for (const StepId step : instance_.task.step_ids()) {
      earlier[start_of(step)].for_each([&](std::size_t point) {
        if (!is_start(Point(point))) loosened.earlier_steps[step].set(step_of(Point(point)));
      });
      loosened.ordered_pairs += static_cast<std::int64_t>(loosened.earlier_steps[step].count());
    }
    return loosened;
  }

  Loosened result(const BitMatrix& earlier) {
    Loosened loosened{.links = std::move(links_)};
    for (const auto& [point, link] : interactions_.timed_links) loosened.links.push_back(link);
    for (const std::vector<Turn>& turns : turns_) {
      for (const Turn& turn : turns) {
        if (turn.is_freed) loosened.apart.push_back(apart(turn));
      }
    }
    return with_pairs(std::move(loosened), earlier);
  }

  const Instance& instance_;
  const std::function<bool()>& stop_;
  const TemporalPlan& plan_;
  const TemporalSolution& definite_;
  Interactions interactions_;
  Swaps swaps_;
  /// By their second step.
  std::vector<std::vector<Turn>> turns_;
  /// Those that stay, and by point where they come from.
  std::vector<Link> links_;
  std::vector<std::vector<Point>> sources_;
};

}  // namespace

void check_mld_size(const TemporalPlan& plan) {
  if (plan.steps.size() > temporal_mld_max_steps)
    throw LimitExceeded(
        "the plan is past the limit of 1,400 steps for freeing the steps of a temporal plan; prf "
        "has none");
}

Loosened loosen_pairs(const Instance& instance, const Run& run, const TemporalSolution& definite,
                      search::Random* random, const std::function<bool()>& stop,
                      const std::function<bool(Arc)>& is_candidate) {
  return PairLoosener(instance, run, definite, stop, is_candidate).loosen(random);
}

}  // namespace temporal

TemporalSolution deorder_temporal_mld(const TemporalPlan& plan, const SearchOptions& /*options*/) {
  temporal::check_mld_size(plan);
  temporal::Deordering start = temporal::deordering_of(plan);
  const temporal::Instance instance(plan, start.gaps);
  temporal::Loosened loosened =
      temporal::loosen_pairs(instance, start.run, start.solution, nullptr, [] { return false; });
  start.solution.links = std::move(loosened.links);
  start.solution.apart = std::move(loosened.apart);
  return std::move(start.solution);
}

}  // namespace loosen
