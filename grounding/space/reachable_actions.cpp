#include "grounding/space/reachable_actions.h"

#include <unordered_map>

#include "core/errors.h"
#include "grounding/space/relevance.h"

namespace loosen::grounding {
namespace {

/// By slot. Parameters that nothing names make many actions that are all alike, so one object will
/// do for them. The first still takes every object, since a side file may tell agents apart by it.
std::vector<bool> idle_slots(const parser::Action& schema) {
  std::vector<bool> is_idle = used_slots(schema);
  is_idle.flip();
  const auto first = std::find(is_idle.begin(), is_idle.end(), true);
  if (first != is_idle.end()) *first = false;
  return is_idle;
}

class Exploration {
 public:
  Exploration(GroundTask& task, const TableScope& scope, const Anchors& anchors, bool is_exhaustive)
      : task_(task),
        syntax_(task.syntax()),
        scope_(scope),
        is_exhaustive_(is_exhaustive),
        by_symbol_(2 * syntax_.symbols.size()),
        triggers_(by_symbol_.size()) {
    for (std::uint32_t schema = 0; schema < syntax_.actions.size(); ++schema) {
      const parser::Action& action = syntax_.actions[schema];
      idle_slots_.push_back(is_exhaustive ? std::vector<bool>(action.slots) : idle_slots(action));
      needs_.push_back(is_exhaustive
                           ? positive_conjuncts(syntax_, action.conditions[parser::at_start])
                           : needed_atoms(syntax_, action));
      for (const auto& [anchored, condition] : anchors.conditions) {
        if (anchored == schema) needs_.back().push_back(&condition);
      }
      for (std::size_t i = 0; i < needs_.back().size(); ++i)
        triggers_[needs_.back()[i]->symbol].push_back({schema, i});
    }
    for (const std::vector<std::uint32_t>& atom : anchors.atoms) reach(atom);
  }

  ReachableActions run(std::span<const ActionId> seeds) {
    reach_initial_atoms();
    std::vector<bool> is_wanted(needs_.size(), is_exhaustive_);
    for (const ActionId seed : seeds) {
      is_wanted[task_.action(seed).schema] = true;
      reach_effects(seed);
    }
    is_closed_ = relevant_schemas(syntax_, task_.goal(), scope_.has_metric, std::move(is_wanted));
    is_closed_.flip();
    try {
      while (indexed_ < atoms_.size()) index_next_atom();
      for (std::uint32_t schema = 0; schema < needs_.size(); ++schema) start_join(schema);
      while (indexed_ < atoms_.size() && !is_over_) {
        const std::uint32_t atom = index_next_atom();
        for (const Trigger trigger : triggers_[atoms_[atom][0]]) start_join(trigger, atom);
      }
    } catch (const LimitExceeded&) {
      is_over_ = true;
    }
    if (is_over_) found_.is_complete = false;
    return std::move(found_);
  }

 private:
  /// A schema whose free parameters fill this part of the table at one go gets no more actions, so
  /// that the others have room.
  static constexpr std::size_t crowding_divisor = 3;

  struct Trigger {
    std::uint32_t schema = 0;
    std::size_t conjunct = 0;
  };

  static std::uint64_t key_of(parser::SymbolId symbol, std::size_t position,
                              parser::ObjectId object) {
    constexpr unsigned position_bits = 10;
    return (std::uint64_t{symbol} << position_bits | position) << 32U | object;
  }

  void reach_initial_atoms() {
    for_each_initial(syntax_, [&](const parser::Symbol& /*symbol*/, Tuple atom) { reach(atom); });
    for (const Snap& timed : task_.model().timed) reach_effects(timed);
  }

  void reach(Tuple atom) {
    if (atom[0] != Model::flag_symbol && !triggers_[atom[0]].empty()) atoms_.insert(atom);
  }

  void reach_effects(const Snap& snap) {
    for (const GroundEffect& effect : snap.effects) {
      for (const Literal literal : effect.literals) {
        if (is_positive(literal)) reach(task_.model().atoms[atom_of(literal)]);
      }
    }
  }

  void reach_effects(ActionId action) {
    for (const Snap& snap : task_.action(action).snaps) reach_effects(snap);
  }

  std::uint32_t index_next_atom() {
    const Tuple atom = atoms_[indexed_];
    by_symbol_[atom[0]].push_back(indexed_);
    for (std::size_t position = 0; position + 1 < atom.size(); ++position)
      by_argument_[key_of(atom[0], position, atom[position + 1])].push_back(indexed_);
    return indexed_++;
  }

  void begin(std::uint32_t schema) {
    const parser::Action& action = syntax_.actions[schema];
    task_.instantiator().begin({"action", action.name, syntax_.domain_file, action.line});
    schema_ = schema;
    binding_.assign(action.slots, Instantiator::unbound);
    open_ = needs_[schema];
    bound_.clear();
  }

  void start_join(std::uint32_t schema) {
    begin(schema);
    join(0);
  }

  void start_join(Trigger trigger, std::uint32_t atom) {
    begin(trigger.schema);
    std::swap(open_.front(), open_[trigger.conjunct]);
    if (unify(*open_.front(), atom)) join(1);
  }

  [[nodiscard]] parser::ObjectId value_of(parser::Term term) const {
    return term.is_variable ? binding_[term.index] : term.index;
  }

  [[nodiscard]] bool is_in_scope(parser::ObjectId object) const {
    return scope_.objects.empty() || scope_.objects[object];
  }

  /// Binds what the atom decides, and notes those slots in `bound_`, also if it fails.
  bool unify(const parser::Application& lifted, std::uint32_t atom) {
    for (std::size_t position = 0; position < lifted.terms.size(); ++position) {
      const parser::Term term = lifted.terms[position];
      const parser::ObjectId object = atoms_[atom][position + 1];
      if (value_of(term) == object) continue;
      if (value_of(term) != Instantiator::unbound || !is_in_scope(object)) return false;
      const parser::TypeId type = syntax_.actions[schema_].parameters[term.index].type;
      if (!task_.types().is_a(object, type)) return false;
      binding_[term.index] = object;
      bound_.push_back(term.index);
    }
    return true;
  }

  /// Every indexed atom that matches is among these.
  [[nodiscard]] std::span<const std::uint32_t> candidates(const parser::Application& lifted) const {
    std::span<const std::uint32_t> fewest = by_symbol_[lifted.symbol];
    for (std::size_t position = 0; position < lifted.terms.size(); ++position) {
      const parser::ObjectId object = value_of(lifted.terms[position]);
      if (object == Instantiator::unbound) continue;
      const auto list = by_argument_.find(key_of(lifted.symbol, position, object));
      if (list == by_argument_.end()) return {};
      if (list->second.size() < fewest.size()) fewest = list->second;
    }
    return fewest;
  }

  [[nodiscard]] bool is_ground(const parser::Application& lifted) const {
    return std::ranges::none_of(
        lifted.terms, [&](parser::Term term) { return value_of(term) == Instantiator::unbound; });
  }

  [[nodiscard]] bool is_indexed(const parser::Application& lifted) {
    tuple_.assign(1, lifted.symbol);
    for (const parser::Term term : lifted.terms) tuple_.push_back(value_of(term));
    return atoms_.find(tuple_).value_or(indexed_) < indexed_;
  }

  /// The conjuncts before `done` are matched. Those that are ground are tested at once, and of the
  /// others the one with the fewest candidates goes next.
  void join(std::size_t done) {
    if (!may_go_on()) return;
    for (std::size_t i = done; i < open_.size(); ++i) {
      if (!is_ground(*open_[i])) continue;
      if (!is_indexed(*open_[i])) return;
      std::swap(open_[i], open_[done++]);
    }
    if (done == open_.size()) return bind_other_parameters();

    std::span<const std::uint32_t> fewest = candidates(*open_[done]);
    for (std::size_t i = done + 1; i < open_.size() && !fewest.empty(); ++i) {
      const std::span<const std::uint32_t> others = candidates(*open_[i]);
      if (others.size() >= fewest.size()) continue;
      fewest = others;
      std::swap(open_[i], open_[done]);
    }
    const std::size_t bound_before = bound_.size();
    for (const std::uint32_t atom : fewest) {
      if (unify(*open_[done], atom)) join(done + 1);
      for (; bound_.size() > bound_before; bound_.pop_back())
        binding_[bound_.back()] = Instantiator::unbound;
    }
  }

  void bind_other_parameters() {
    const parser::Action& schema = syntax_.actions[schema_];
    std::vector<parser::Variable> others;
    for (const parser::Variable& parameter : schema.parameters) {
      if (binding_[parameter.slot] == Instantiator::unbound) others.push_back(parameter);
    }
    crowded_at_ = found_.actions.size() + scope_.most_operators / crowding_divisor;
    bind(others);
  }

  void bind(std::span<const parser::Variable> parameters) {
    if (found_.actions.size() > crowded_at_) {
      is_closed_[schema_] = true;
      found_.is_complete = false;
    }
    if (!may_go_on()) return;
    const auto next = parameters.first(std::min<std::size_t>(parameters.size(), 1));
    const parser::Formula& guard = syntax_.actions[schema_].conditions[parser::at_start];
    task_.instantiator().for_each_binding(next, guard, false, binding_, [&] {
      if (next.empty()) {
        ground_bound_action();
        return true;
      }
      const std::uint32_t slot = next.front().slot;
      if (!is_in_scope(binding_[slot])) return true;
      bind(parameters.subspan(1));
      return !idle_slots_[schema_][slot] && may_go_on();
    });
  }

  void ground_bound_action() {
    tuple_.assign(1, schema_);
    for (const parser::Variable& parameter : syntax_.actions[schema_].parameters)
      tuple_.push_back(binding_[parameter.slot]);
    if (task_.is_hidden(tuple_)) return;
    const std::size_t known = task_.model().actions.size();
    const ActionId action = task_.ground(tuple_);
    const auto is_ruled_out = [](const Snap& snap) { return snap.condition == false_node; };
    // A step of no duration escapes its `over all` condition.
    const std::span<const Snap> snaps(task_.action(action).snaps);
    const auto binding = is_exhaustive_ && snaps.size() > 1 ? snaps.first(parser::over_all) : snaps;
    if (action < known || std::ranges::any_of(binding, is_ruled_out)) return;
    found_.actions.push_back(action);
    reach_effects(action);
  }

  bool may_go_on() {
    constexpr std::size_t calls_a_question = 256;
    const bool is_asked = ++calls_ % calls_a_question == 0 && scope_.should_stop;
    if (found_.actions.size() >= scope_.most_operators || (is_asked && scope_.should_stop()))
      is_over_ = true;
    return !is_over_ && !is_closed_[schema_];
  }

  GroundTask& task_;
  const parser::Syntax& syntax_;
  const TableScope& scope_;
  bool is_exhaustive_;
  /// By schema.
  std::vector<Conjuncts> needs_;
  std::vector<std::vector<bool>> idle_slots_;
  std::vector<bool> is_closed_;
  /// In the order reached. Joins see the first `indexed_`.
  TupleTable atoms_;
  std::uint32_t indexed_ = 0;
  std::vector<std::vector<std::uint32_t>> by_symbol_;
  std::unordered_map<std::uint64_t, std::vector<std::uint32_t>> by_argument_;
  /// By predicate.
  std::vector<std::vector<Trigger>> triggers_;

  std::uint32_t schema_ = 0;
  Binding binding_;
  Conjuncts open_;
  std::vector<std::uint32_t> bound_;
  std::vector<std::uint32_t> tuple_;
  std::size_t calls_ = 0;
  std::size_t crowded_at_ = 0;
  bool is_over_ = false;
  ReachableActions found_;
};

}  // namespace

ReachableActions reachable_actions(GroundTask& task, std::span<const ActionId> seeds,
                                   const TableScope& scope, const Anchors& anchors) {
  return Exploration(task, scope, anchors, false).run(seeds);
}

ReachableActions all_reachable_actions(GroundTask& task, std::size_t most_actions,
                                       const std::function<bool()>& should_stop) {
  const TableScope scope{.most_operators = most_actions, .should_stop = should_stop};
  return Exploration(task, scope, {}, true).run({});
}

}  // namespace loosen::grounding
