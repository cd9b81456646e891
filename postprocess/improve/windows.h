#pragma once

#include <array>

#include "postprocess/improve/causal_structure.h"
#include "postprocess/improve/object_filter.h"

namespace loosen::improving {

/// A valid plan in which the steps from `begin` up to `end` are to be replaced.
struct Window {
  Sequence plan;
  Position begin = 0;
  Position end = 0;

  [[nodiscard]] std::span<const OperatorId> before() const { return std::span(plan).first(begin); }
  [[nodiscard]] std::span<const OperatorId> inside() const {
    return std::span(plan).subspan(begin, end - begin);
  }
  [[nodiscard]] std::span<const OperatorId> after() const { return std::span(plan).subspan(end); }
};

/// About `size` steps that follow each other in time, or that are causally linked. The plan is put
/// in an order in which they stand together, with all that must come between them (Siddiqui and
/// Haslum 2015).
[[nodiscard]] Window pick_window(CausalStructure& structure, std::size_t size, Worker& worker);

/// The objects of the window's steps, and a few others like them. Unless it is narrow, at times all
/// agents or all objects.
void restrict_to_window(const Window& window, bool is_narrow, ObjectFilter& filter, Worker& worker);

/// Walks back through a valid plan, and knows the literals that the steps behind it and the goal
/// need. Numbers are left out.
class Regression {
 public:
  /// It starts at the end.
  Regression(const Sequence& plan, Worker& worker);

  void back_to(Position position);
  /// Goes back over one step, the next. If nothing needs its effects, it is taken to be gone, and
  /// that gives false.
  bool passes_if_needed(Position step);
  [[nodiscard]] std::vector<Literal> literals() const;

 private:
  void set(Literal literal, bool is_needed);

  Footprints footprints_;
  Position position_;
  /// The atoms that must be true, and those that must be false, laid out as in a state.
  std::array<State, 2> atoms_;
};

}  // namespace loosen::improving
