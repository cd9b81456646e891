#pragma once

#include "loosen/grounding/instantiator.h"
#include "loosen/grounding/mentions.h"

namespace loosen::grounding {

/// Fills a model with ground actions, each distinct one once.
class ActionGrounder {
 public:
  ActionGrounder(const parser::Syntax& syntax, TypeIndex& types, Instantiator& instantiator, Model& model)
      : syntax_(syntax), instantiator_(instantiator), model_(model), mentions_(syntax, types) {}

  void reserve(std::size_t actions);
  /// `call` is a schema and its objects. Returns an index into `Model::actions`.
  std::uint32_t add_action(Tuple call);
  /// Adds the timed effects, the goal, the metric and the rules, then works out what each snap reads.
  void finish();

 private:
  using Patterns = Mentions::Patterns;

  void mention(const parser::Formula& formula, const Binding& binding, Patterns& patterns);
  void add_effect(const parser::Effect& effect, Binding& binding, std::span<Snap> snaps, std::span<Patterns> patterns);
  void push(Snap& snap, GroundEffect effect);

  const parser::Syntax& syntax_;
  Instantiator& instantiator_;
  Model& model_;
  Mentions mentions_;
  TupleTable calls_;
  /// By call: its latest action, and whether that has flags, which two steps cannot share.
  std::vector<std::pair<std::uint32_t, bool>> known_;
  /// One for each snap of each action.
  std::vector<Patterns> patterns_;
  Binding scratch_;
  bool used_flag_ = false;
};

}  // namespace loosen::grounding
