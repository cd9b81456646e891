#pragma once

#include "supervise/outline.h"
#include "supervise/supervisor.h"

namespace loosen::supervise {

/// The goals of a run. It takes no time until something has gone wrong.
class GoalList {
 public:
  explicit GoalList(const Mission& mission) : mission_(mission) {}

  [[nodiscard]] std::vector<LiveGoal>& all();
  [[nodiscard]] bool has(const std::string& text);
  [[nodiscard]] Reach reach_of(std::size_t goal) const {
    return goals_ ? goals_->at(goal).served : Reach::on_time;
  }
  [[nodiscard]] bool has_late_one() const;
  [[nodiscard]] std::vector<std::string> lost() const;

  void drop(const std::string& text);
  /// To ask again for one that was lost is to ask for another try, and gives true.
  bool add(const grounding::Goal& goal);
  /// Takes what a new plan does for each, and adds the changes to the reply.
  void serve_by(const Outline& outline, Reply& reply);

 private:
  const Mission& mission_;
  std::optional<std::vector<LiveGoal>> goals_;
};

}  // namespace loosen::supervise
