#pragma once

#include <functional>
#include <set>

#include "grounding/instantiate/ground_task.h"

namespace loosen::grounding {

/// Collects the ground actions of schemas that pass a test, each once, up to a limit.
///
/// It binds one parameter after another, and turns back as soon as the static atoms rule the start
/// condition out. So it grounds far fewer actions than there are tuples of objects, and loses none
/// that could ever apply.
class InstanceCollector {
 public:
  using Accepts = std::function<bool(const GroundAction&)>;
  /// Whether a basic atom, given as a symbol and its objects, is true.
  using Holds = std::function<bool(Tuple)>;

  /// With `holds`, it also turns back at a false atom in the outer conjunction of the start
  /// condition.
  InstanceCollector(GroundTask& task, std::size_t limit, Accepts accepts, Holds holds = {})
      : task_(task), limit_(limit), accepts_(std::move(accepts)), holds_(std::move(holds)) {}

  void add_instances(std::uint32_t schema);
  /// Only those whose parameters let `lifted`, a part of the schema, become the ground `atom`.
  void add_instances(std::uint32_t schema, const parser::Application& lifted, Tuple atom);

  [[nodiscard]] std::vector<ActionId> take() { return std::move(found_); }

 private:
  void start(std::uint32_t schema, Binding binding);
  /// False once the limit is reached.
  bool bind_from(std::uint32_t schema, std::size_t parameter, Binding& binding);
  [[nodiscard]] bool has_false_conjunct(const parser::Formula& formula,
                                        const Binding& binding) const;
  void consider(std::uint32_t schema, const Binding& binding);

  GroundTask& task_;
  std::size_t limit_;
  Accepts accepts_;
  Holds holds_;
  std::set<ActionId> seen_;
  std::vector<ActionId> found_;
};

}  // namespace loosen::grounding
