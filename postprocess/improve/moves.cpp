#include "postprocess/improve/moves.h"

#include "postprocess/improve/elimination.h"
#include "postprocess/improve/shortcuts.h"
#include "postprocess/improve/substitution.h"
#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

/// Down the causal links to a step that supplies the goal.
Position goal_step(Position step, Study& study, Workshop& shop) {
  for (;;) {
    const std::span<const Study::Link> links = study.consumers(step);
    if (links.empty() || links.back().step == study.size()) return step;
    const auto for_purpose = std::ranges::find_if(links, [&](Study::Link link) {
      return shop.catalogue.purpose(study.plan()[step]) == link.literal;
    });
    const bool is_means = shop.catalogue.is_means(study.plan()[step]);
    step = for_purpose == links.end() || is_means ? shop.pick(links).step : for_purpose->step;
  }
}

}  // namespace

Mover::Mover(Workshop& shop, const SchemaCounts& schemas)
    : shop_(shop),
      schemas_(schemas),
      search_(shop),
      repair_(shop, search_),
      placing_(shop),
      focus_(shop.catalogue),
      timeline_(shop.table) {}

std::optional<Sequence> Mover::make(const Move& move, Study& study) {
  const auto size = static_cast<std::size_t>(
      std::ceil(static_cast<double>(move.size) * shop_.random.factor(tuning::improve::size_share)));
  switch (move.kind) {
    case Move::Kind::replan:
      return replan(move, size, study);
    case Move::Kind::shortcut:
      return shortcut(move, size, study);
    case Move::Kind::reachieve:
      return reachieve(size, study);
    case Move::Kind::reinsert:
      return reinsert(size, study);
    case Move::Kind::substitute:
      return substitute(move, study);
    case Move::Kind::shift:
      return shift(study);
    default:
      return avoid(study);
  }
}

std::optional<Sequence> Mover::plan_afresh(std::size_t steps) {
  namespace tuned = tuning::improve;
  const Taste taste = Taste::random(shop_);
  // Planning goal by goal knows nothing of an allowance.
  if (!shop_.aim.keeps_schemas && shop_.random.coin()) {
    repair_.begin(taste);
    if (repair_.finish()) return repair_.plan();
  }
  focus_.breadth = Focus::Breadth::all;
  const tuning::Octaves greed =
      shop_.aim.keeps_schemas ? tuned::allowance_greed : tuned::fresh_greed;
  const double work = fresh_effort_ * tuned::fresh_work_factor * static_cast<double>(steps * steps);
  std::optional<Sequence> plan =
      search_.find({.start = shop_.machine.initial(),
                    .target = shop_.table.goal,
                    .focus = focus_,
                    .taste = taste,
                    .allowance = shop_.aim.keeps_schemas ? schemas_.left_by({}) : Allowance(),
                    .greed = static_cast<float>(shop_.random.factor(greed)),
                    .looks_ahead = !shop_.aim.keeps_schemas && shop_.random.coin(),
                    .most_work = static_cast<std::uint64_t>(work)});
  fresh_effort_ *= plan ? 1 / tuned::fresh_growth : tuned::fresh_growth;
  fresh_effort_ = std::clamp(fresh_effort_, 1.0, tuned::most_fresh_effort);
  return plan;
}

Taste Mover::timely_taste(const Study& study) {
  constexpr std::size_t timeless_one_in = 3;
  Taste taste = Taste::random(shop_);
  if (shop_.aim.objective != Objective::cost && !shop_.random.one_in(timeless_one_in)) {
    taste.waiting_weight = static_cast<float>(shop_.random.factor(tuning::improve::waiting_weight));
    taste.free_until = to_time(to_units(study.makespan()) * shop_.random.unit());
  }
  return taste;
}

std::optional<Sequence> Mover::replan(const Move& move, std::size_t size, Study& study) {
  namespace tuned = tuning::improve;
  const Window window = pick_window(study, size, shop_);
  focus_on_window(window, move.is_narrow, focus_, shop_);
  Machine& machine = shop_.machine;
  State start = machine.initial();
  timeline_.clear();
  for (const OperatorId op : window.before()) {
    machine.apply(op, start);
    timeline_.place(shop_.table[op], machine.outcome());
  }
  double price = 0;
  State state = start;
  for (const OperatorId op : window.inside()) {
    machine.apply(op, state);
    price += shop_.judge.price(machine.outcome().duration, machine.outcome().cost);
  }
  Regression regression(window.plan, shop_);
  regression.back_to(window.end);
  const operators::Condition target =
      window.after().empty() ? shop_.table.goal : operators::Condition{regression.literals()};

  // Only the cost needs a cheaper window. Steps of the same price may well be more parallel.
  const double slack =
      shop_.pick(shop_.aim.objective == Objective::cost ? tuned::cost_slacks : tuned::other_slacks);
  const Taste taste = shop_.random.coin() ? timely_taste(study) : Taste::random(shop_);
  const std::optional<Sequence> path = search_.find(
      {.start = start,
       .target = target,
       .focus = focus_,
       .taste = taste,
       .timeline = &timeline_,
       .allowance = shop_.aim.keeps_schemas ? schemas_.left_by(window.before(), window.after())
                                            : Allowance(),
       .greed = static_cast<float>(shop_.random.factor(tuned::greed)),
       .looks_ahead = shop_.random.one_in(tuned::lookahead_one_in),
       .most_price = price * (1 + slack),
       .trust = shop_.random.factor(tuned::trust),
       .most_work = move.most_work});
  if (!path) return std::nullopt;
  repair_.begin(Taste::random(shop_));
  if (!repair_.follow(window.before()) || !repair_.follow(*path)) return std::nullopt;
  return repair_.complete(window.after());
}

std::optional<Sequence> Mover::shortcut(const Move& move, std::size_t size, Study& study) {
  const Window window = pick_window(study, size, shop_);
  focus_on_window(window, move.is_narrow, focus_, shop_);
  const std::optional<Sequence> guide = with_shortcuts(window, focus_, move.most_work, shop_);
  if (!guide) return std::nullopt;
  repair_.begin(Taste::random(shop_));
  return repair_.complete(*guide);
}

Position Mover::related_end(Position seed, Study& study) {
  constexpr std::size_t any_one_in = 3;
  constexpr std::size_t most_links = 4;
  if (shop_.random.one_in(any_one_in)) return study.pick_end();
  Position step = seed;
  for (std::size_t links = 1 + shop_.random.below(most_links);
       links > 0 || shop_.catalogue.is_means(study.plan()[step]);) {
    const bool goes_back = links > 0 && shop_.random.coin();
    const auto next = goes_back ? study.suppliers(step) : study.consumers(step);
    links -= links > 0 ? 1 : 0;
    const Position other = next.empty() ? study.size() : shop_.pick(next).step;
    if (other < study.size()) step = other;
    if (other == study.size() && links == 0) break;
  }
  return step;
}

std::optional<Sequence> Mover::reachieve(std::size_t goals, Study& study) {
  constexpr std::size_t longest_thread = 8;
  const Position seed = study.pick_end();
  std::vector<Position> gone;
  std::vector<ObjectId> objects;
  for (std::size_t goal = 0; goal < goals; ++goal) {
    const Position last = goal_step(goal == 0 ? seed : related_end(seed, study), study, shop_);
    for (const Position step : study.thread(last, 1 + shop_.random.below(longest_thread))) {
      if (step > last) continue;
      gone.push_back(step);
      const OperatorId op = study.plan()[step];
      const std::vector<ObjectId>& arguments = shop_.table[op].call.arguments;
      objects.insert(objects.end(), arguments.begin(), arguments.end());
      if (const auto other = Substitution::random(op, shop_)) objects.push_back(other->to);
    }
  }
  repair_.begin(Taste::random(shop_), objects);
  if (!repair_.follow(study.without(gone))) return std::nullopt;
  const std::vector<Literal> open = repair_.open_goals();
  Sequence rest = repair_.plan();
  eliminate(rest, shop_, &study.plan());

  repair_.begin(timely_taste(study), objects);
  std::vector<std::size_t> cuts(open.size(), rest.size());
  if (shop_.random.coin()) {
    for (std::size_t& cut : cuts) {
      cut = shop_.random.below(rest.size() + 1);
      while (cut > 0 && shop_.catalogue.is_means(rest[cut - 1])) --cut;
    }
    std::ranges::sort(cuts);
  }
  std::size_t done = 0;
  for (std::size_t goal = 0; goal < open.size(); ++goal) {
    if (shop_.catalogue.is_position(open[goal])) continue;
    if (!repair_.follow(std::span(rest).subspan(done, cuts[goal] - done))) return std::nullopt;
    done = cuts[goal];
    if (!repair_.achieve(open[goal], std::span(rest).subspan(done))) return std::nullopt;
  }
  return repair_.complete(std::span(rest).subspan(done));
}

std::optional<Sequence> Mover::reinsert(std::size_t threads, Study& study) {
  constexpr std::size_t longest_thread = 8;
  const Position seed = study.pick_end();
  std::vector<Position> gone;
  std::vector<Sequence> moved;
  for (std::size_t thread = 0; thread < threads; ++thread) {
    const Position first = thread == 0 ? seed : related_end(seed, study);
    if (std::ranges::count(gone, first) > 0) continue;
    const std::optional<Substitution> substitution =
        shop_.random.coin() ? Substitution::random(study.plan()[first], shop_) : std::nullopt;
    Sequence& steps = moved.emplace_back();
    for (const Position step : study.thread(first, 1 + shop_.random.below(longest_thread))) {
      if (std::ranges::count(gone, step) > 0) continue;
      gone.push_back(step);
      const OperatorId op = study.plan()[step];
      if (const auto other = substitution ? substitution->apply(op, shop_) : op)
        steps.push_back(*other);
    }
  }
  Sequence guide = study.without(gone);
  for (const Sequence& steps : moved) placing_.insert(steps, guide);
  repair_.begin(Taste::random(shop_));
  return repair_.complete(guide);
}

std::optional<Sequence> Mover::substitute(const Move& move, Study& study) {
  const Position seed = study.pick_step();
  std::optional<Substitution> substitution = Substitution::random(study.plan()[seed], shop_);
  if (!substitution) return std::nullopt;
  substitution->swaps = shop_.random.coin();
  const auto reach = [&](std::size_t room) {
    const double share = shop_.random.one_in(3) ? 1 : shop_.random.factor(tuning::improve::reach);
    return static_cast<Position>(share * static_cast<double>(room));
  };
  const Position first = seed - (shop_.random.coin() ? 0 : reach(seed));
  const Position last = seed + reach(study.size() - 1 - seed);
  Sequence guide;
  for (Position step = 0; step < study.size(); ++step) {
    const OperatorId op = study.plan()[step];
    if (const auto other = step < first || step > last ? op : substitution->apply(op, shop_))
      guide.push_back(*other);
  }
  repair_.begin(Taste::random(shop_), {substitution->to});
  if (move.is_narrow)
    return repair_.take_when_ready(guide) ? std::optional(repair_.plan()) : std::nullopt;
  return repair_.complete(guide);
}

std::optional<Sequence> Mover::shift(Study& study) {
  constexpr std::size_t longest_run = 4;
  Sequence guide = study.plan();
  const auto first = guide.begin() + study.pick_step();
  const auto length =
      static_cast<std::ptrdiff_t>(shop_.random.coin() ? 1 : 1 + shop_.random.below(longest_run));
  const auto last = first + std::min(length, guide.end() - first);
  const double share = shop_.random.factor(tuning::improve::reach);
  const auto part_of = [&](std::ptrdiff_t room) {
    return static_cast<std::ptrdiff_t>(std::ceil(share * static_cast<double>(room)));
  };
  if (shop_.random.coin()) {
    std::rotate(first, last, last + part_of(guide.end() - last));
  } else {
    std::rotate(first - part_of(first - guide.begin()), first, last);
  }
  repair_.begin({});
  return repair_.take_when_ready(guide) ? std::optional(repair_.plan()) : std::nullopt;
}

std::optional<Sequence> Mover::avoid(Study& study) {
  const Position seed = study.pick_step();
  const OperatorId op = study.plan()[seed];
  Taste taste = timely_taste(study);
  taste.banned = op;
  std::vector<ObjectId> objects = shop_.table[op].call.arguments;
  if (const auto other = Substitution::random(op, shop_)) objects.push_back(other->to);
  repair_.begin(taste, std::move(objects));
  return repair_.complete(study.without({seed}));
}

}  // namespace loosen::improving
