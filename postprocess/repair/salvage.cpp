#include "postprocess/repair/salvage.h"

#include <set>
#include <unordered_map>

#include "core/lists.h"
#include "postprocess/repair/list_decoder.h"
#include "postprocess/repair/tuning.h"

namespace loosen {
namespace salvaging {
namespace {

constexpr std::uint32_t no_cause = planning::ListScheduler::no_step;

/// The atoms that some items touch. Whatever clashes with those has to stay behind them.
class Wake {
 public:
  explicit Wake(const operators::Operator& first) { add(first); }

  void add(const operators::Operator& op) {
    for (const operators::Touch touch : op.touches) {
      const auto [entry, is_new] = modes_.try_emplace(touch.atom, touch.mode);
      if (entry->second != touch.mode) entry->second = Mode::exclusive;
    }
    if (op.part == operators::Part::start) running_.insert(op.running);
  }

  [[nodiscard]] bool holds_back(const operators::Operator& op) const {
    if (op.part == operators::Part::end && running_.contains(op.running)) return true;
    return std::ranges::any_of(op.touches, [&](operators::Touch touch) {
      const auto entry = modes_.find(touch.atom);
      return entry != modes_.end() && clash(entry->second, touch.mode);
    });
  }

 private:
  std::unordered_map<std::size_t, Mode> modes_;
  std::set<Atom> running_;
};

class Salvage {
 public:
  Salvage(const operators::Table& table, std::size_t steps, std::size_t running)
      : table_(table),
        decoder_(table, running),
        list_(first_ids<Item>(table.plan.size())),
        obstacles_(steps, Obstacle::condition),
        postponements_(steps) {
    decoder_.puts_off = false;
    Decoded in_order = decoder_.decode(list_);
    decoder_.puts_off = true;
    decoded_ = in_order.placed.size() == list_.size() ? in_order : decoder_.decode(list_);
    if (decoded_.value() >= in_order.value()) return;
    decoder_.puts_off = false;
    decoded_ = std::move(in_order);
  }

  /// True if it has changed the order.
  bool give_turns_away(const std::vector<Time>& overruns) {
    if (std::ranges::count(overruns, 0) == std::ssize(overruns)) return false;
    decoder_.overruns = overruns;
    decoded_ = decoder_.decode(list_);
    bool has_changed = false;
    allow_work();
    while (hurry_late_items() || use_idle_time()) has_changed = true;
    decoder_.overruns.clear();
    decoded_ = decoder_.decode(list_);
    return has_changed;
  }

  /// Ends with a list in which nothing is late.
  void settle(bool climbs) {
    allow_work();
    for (;;) {
      while (climbs && (undo_harm() || hurry_late_items())) {
      }
      if (decoded_.late.empty()) return;
      for (const std::uint32_t index : decoded_.late) {
        give_up(index);
        if (has_work()) break;
      }
      decoded_ = decoder_.decode(list_);
    }
  }

  [[nodiscard]] auto yield() const { return decoded_.yield(); }

  [[nodiscard]] Salvaged result() const {
    Salvaged salvaged{.obstacles = obstacles_, .goals = decoded_.goals};
    for (const auto& [item, start, duration] : decoded_.placed) {
      const std::optional<StepId> step = table_.plan_steps[item];
      if (!step || decoder_.operator_of(item).part == operators::Part::end) continue;
      salvaged.steps.push_back({*step, start.time, duration});
      salvaged.obstacles[*step] = Obstacle::none;
    }
    return salvaged;
  }

 private:
  void allow_work() {
    namespace tuned = tuning::salvage;
    last_work_ = decoder_.simulator.work + tuned::least_work + tuned::work_an_item * list_.size();
  }
  [[nodiscard]] bool has_work() const { return decoder_.simulator.work < last_work_; }

  [[nodiscard]] Item item_at(std::uint32_t index) const { return decoded_.placed[index].item; }
  [[nodiscard]] std::uint32_t cause_of(std::uint32_t index) const {
    return decoded_.placed[index].start.cause;
  }
  /// It is of a step that has not started.
  [[nodiscard]] bool is_free(Item item) const {
    return table_.plan_steps[item] && !decoder_.is_running(item);
  }

  [[nodiscard]] PriorityList without_step_of(Item item) const {
    PriorityList rest = list_;
    std::erase_if(rest,
                  [&](Item one) { return table_.plan_steps[one] == table_.plan_steps[item]; });
    return rest;
  }

  void drop(Item item, Obstacle obstacle) {
    list_ = without_step_of(item);
    obstacles_[table_.plan_steps[item].value()] = obstacle;
  }

  /// A timed literal and the end of a step cannot wait, so what holds them up has to give way.
  void give_up(std::uint32_t index) {
    const Item item = item_at(index);
    const operators::Part part = decoder_.operator_of(item).part;
    const bool is_held = cause_of(index) != no_cause;
    const Item holder = is_held ? item_at(cause_of(index)) : item;
    if (part != operators::Part::timed)
      return drop(part == operators::Part::end && is_free(holder) ? holder : item, Obstacle::time);
    const std::optional<StepId> step = table_.plan_steps[holder];
    if (!step) return static_cast<void>(std::erase(list_, item));
    if (!is_free(holder) || ++postponements_[*step] > tuning::salvage::most_postponements)
      return drop(holder, Obstacle::time);
    obstacles_[*step] = Obstacle::time;
    const auto after_literal = std::ranges::find(list_, item) + 1;
    std::stable_partition(list_.begin(), std::min(after_literal, list_.end()),
                          [&](Item one) { return table_.plan_steps[one] != step; });
  }

  /// The list with `jumper` before `holder`. Nothing if it does not apply there.
  [[nodiscard]] std::optional<PriorityList> jumped(const PriorityList& list, Item jumper,
                                                   Item holder) {
    const auto first = std::ranges::find(list, holder);
    const auto last = std::find(first, list.end(), jumper);
    if (last == list.end()) return std::nullopt;
    PriorityList front(list.begin(), first);
    PriorityList behind{holder};
    Wake held(decoder_.operator_of(holder));
    for (const Item item : std::span(first + 1, last)) {
      const operators::Operator& op = decoder_.operator_of(item);
      const bool stays_behind = held.holds_back(op);
      if (stays_behind) held.add(op);
      (stays_behind ? behind : front).push_back(item);
      decoder_.simulator.work += op.touches.size();
    }

    planning::Simulator& simulator = decoder_.simulator;
    planning::State state = simulator.initial();
    for (const Item item : front) simulator.apply(table_.plan[item], state);
    if (!simulator.apply(table_.plan[jumper], state)) return std::nullopt;
    front.push_back(jumper);
    const auto can_go_on = [&] {
      planning::State trial = state;
      return simulator.apply(table_.plan[holder], trial);
    };
    Wake turn(decoder_.operator_of(jumper));
    bool is_over = can_go_on();
    for (const Item item : std::span(last + 1, list.end())) {
      const operators::Operator& op = decoder_.operator_of(item);
      const bool joins =
          !is_over && turn.holds_back(op) && simulator.apply(table_.plan[item], state);
      (joins ? front : behind).push_back(item);
      if (!joins) continue;
      turn.add(op);
      is_over = can_go_on();
    }
    front.insert(front.end(), behind.begin(), behind.end());
    return front;
  }

  bool try_list(PriorityList list) {
    Decoded decoded = decoder_.decode(list);
    if (decoded.value() <= decoded_.value()) return false;
    list_ = std::move(list);
    decoded_ = std::move(decoded);
    return true;
  }

  /// The turn that the holder ends may have begun some steps before it.
  [[nodiscard]] std::optional<PriorityList> past_turn(const PriorityList& list,
                                                      const Decoded& decoded, Item jumper,
                                                      std::uint32_t holder) {
    for (std::size_t depth = 0; depth < tuning::salvage::longest_turn; ++depth) {
      if (holder == no_cause || !is_free(decoded.placed[holder].item) || !has_work()) break;
      if (auto next = jumped(list, jumper, decoded.placed[holder].item)) return next;
      holder = decoded.placed[holder].start.cause;
    }
    return std::nullopt;
  }

  /// It may have to pass several turns before that gains anything.
  template <class IsBetter>
  bool try_jumps(Item jumper, std::uint32_t holder, const IsBetter& is_better) {
    if (!is_free(jumper) || decoder_.operator_of(jumper).part == operators::Part::end) return false;
    for (auto list = past_turn(list_, decoded_, jumper, holder); list;) {
      Decoded decoded = decoder_.decode(*list);
      if (is_better(decoded)) {
        list_ = std::move(*list);
        decoded_ = std::move(decoded);
        return true;
      }
      const auto own = std::ranges::find(decoded.placed, jumper, &Decoded::Placed::item);
      if (own == decoded.placed.end() || decoded.steps < decoded_.steps) break;
      list = past_turn(*list, decoded, jumper, own->start.cause);
    }
    return false;
  }

  [[nodiscard]] auto beats_present() const {
    return [this](const Decoded& other) { return other.value() > decoded_.value(); };
  }

  /// Each of these three makes the first move that gains, if there is one.
  bool hurry_late_items() {
    std::vector<std::uint32_t> late = decoded_.late;
    late.insert(late.end(), decoded_.late_for_goals.begin(), decoded_.late_for_goals.end());
    std::vector<bool> is_tried(decoded_.placed.size());
    for (std::uint32_t index : late) {
      for (; index != no_cause && !is_tried[index] && has_work(); index = cause_of(index)) {
        is_tried[index] = true;
        if (try_jumps(item_at(index), cause_of(index), beats_present())) return true;
      }
    }
    return false;
  }

  bool use_idle_time() {
    // By index: when the overdue step that holds it up is feared to end, or 0.
    std::vector<Time> horizons(decoded_.placed.size());
    for (std::uint32_t index = 0; index < horizons.size() && has_work(); ++index) {
      const auto [item, start, duration] = decoded_.placed[index];
      if (start.cause != no_cause) horizons[index] = horizons[start.cause];
      if (decoder_.is_running(item) && decoder_.overruns[table_.plan_steps[item].value()] > 0)
        horizons[index] = start.time + duration;
      const auto is_better = [&, jumper = item](const Decoded& other) {
        const auto own = std::ranges::find(other.placed, jumper, &Decoded::Placed::item);
        return own != other.placed.end() && own->start.time < horizons[index] &&
               other.value() >= decoded_.value() && other.summed_starts < decoded_.summed_starts;
      };
      if (horizons[index] > 0 && try_jumps(item, start.cause, is_better)) return true;
    }
    return false;
  }

  bool undo_harm() {
    // By literal: the last item that has destroyed it.
    std::vector<std::uint32_t> destroyers(2 * table_.atoms.size(), no_cause);
    std::vector<bool> is_placed(table_.plan.size());
    for (std::uint32_t index = 0; index < decoded_.placed.size(); ++index) {
      is_placed[item_at(index)] = true;
      for (const Literal effect : decoder_.operator_of(item_at(index)).effects)
        destroyers[negation(effect)] = index;
    }
    // None unless they are all that is in the way.
    const auto culprits_for = [&](const std::vector<Literal>& needs) {
      std::vector<std::uint32_t> culprits;
      for (const Literal need : needs) {
        if (!planning::holds(decoded_.last_state, need)) culprits.push_back(destroyers[need]);
      }
      if (std::ranges::count(culprits, no_cause) > 0) culprits.clear();
      return culprits;
    };

    std::set<std::uint32_t> harmful;
    for (const operators::Condition& goal : table_.goal_parts) {
      for (const std::uint32_t culprit : culprits_for(goal.literals)) harmful.insert(culprit);
    }
    for (const Item item : PriorityList(list_)) {
      if (is_placed[item]) continue;
      for (const std::uint32_t culprit : culprits_for(decoder_.operator_of(item).needs)) {
        if (try_jumps(item, culprit, beats_present())) return true;
        harmful.insert(culprit);
      }
    }
    return std::ranges::any_of(harmful, [&](std::uint32_t culprit) {
      const Item item = item_at(culprit);
      if (!is_free(item) || !has_work() || !try_list(without_step_of(item))) return false;
      obstacles_[table_.plan_steps[item].value()] = Obstacle::others;
      return true;
    });
  }

  const operators::Table& table_;
  ListDecoder decoder_;
  PriorityList list_;
  Decoded decoded_;
  /// By step: the cause if it is not placed, and how often it has been put behind a timed literal.
  std::vector<Obstacle> obstacles_;
  std::vector<std::size_t> postponements_;
  std::uint64_t last_work_ = 0;
};

}  // namespace
}  // namespace salvaging

Salvaged salvage(const operators::Table& table, std::size_t steps,
                 const std::vector<Time>& overruns) {
  salvaging::Salvage plain(table, steps, overruns.size());
  plain.settle(false);
  salvaging::Salvage best(table, steps, overruns.size());
  const bool gives_turns = best.give_turns_away(overruns);
  best.settle(true);
  if (best.yield() < plain.yield()) return plain.result();
  Salvaged result = best.result();
  result.is_gain = gives_turns || best.yield() > plain.yield();
  return result;
}

}  // namespace loosen
