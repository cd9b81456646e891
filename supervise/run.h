#pragma once

#include "dispatch/min_heap.h"
#include "grounding/live/vocabulary.h"
#include "supervise/course.h"
#include "supervise/supervisor.h"

namespace loosen::supervise {

/// One supervised run.
///
/// It follows a plan with the plain dispatcher, and only notes what starts and ends. That
/// dispatcher knows the order and not the state. So once it would stop a step, or the executor has
/// seen what it cannot know, the run works out the state (assessment.h), finds a plan from there
/// (recovery.h), and begins a new leg with that. The starts of the old plan's last decision are
/// then withdrawn. Every leg's plan has passed the full check from the state in which it began, so
/// no step starts on a condition that is known to be false.
///
/// An overdue step or a deadline in danger leaves the old plan valid, and the run turns to another
/// only if that is better.
class Run {
 public:
  using Replanner = std::function<std::optional<Replan>(const Trouble&, const Mission&)>;

  explicit Run(std::shared_ptr<const Mission> mission);

  /// Throws ImpossibleUpdate, and is then as it was.
  Reply update(const News& news, const Replanner& replanner);

  [[nodiscard]] const Mission& mission() const { return *mission_; }
  [[nodiscard]] const Course& course() const { return course_; }
  [[nodiscard]] Time now() const { return now_; }
  /// Nothing while all are to be reached on time because nothing has gone wrong.
  [[nodiscard]] const std::optional<std::vector<LiveGoal>>& goals() const { return goals_; }
  [[nodiscard]] std::vector<std::string> goals_lost() const;
  [[nodiscard]] std::string snapshot();

  /// If false, a reply has no `late` and no `because`, which take time.
  bool explains = true;

 private:
  /// The texts of some news.
  struct Findings {
    std::vector<grounding::Observation> facts;
    std::vector<grounding::Goal> added_goals;
    std::set<std::string> dropped_goals;
  };

  [[nodiscard]] Findings read(const News& news);
  [[nodiscard]] std::vector<LiveGoal>& live_goals();
  /// Each of these three gives true if the old plan is in doubt.
  bool change_goals(const Findings& findings);
  bool note_misses(const Decision& decision, Reply& reply);
  bool has_overdue_step();
  void count_failures(const News& news);
  /// The names of the facts that were a surprise.
  std::vector<std::string> apply_news(const News& news, const Findings& findings, Trouble& trouble);
  void turn_to(Replan next, const Trouble& trouble, const std::vector<std::string>& observed,
               Reply& reply);
  void tell_lateness(std::vector<Lateness> alarms, bool has_new_forecast, Reply& reply);
  void conclude(const Decision& decision, Reply& reply);
  [[nodiscard]] bool can_pay(std::int64_t price);

  std::shared_ptr<const Mission> mission_;
  Course course_;
  Time now_ = 0;
  std::optional<grounding::Vocabulary> vocabulary_;
  std::optional<std::vector<LiveGoal>> goals_;
  /// By action: how often it has failed since it last finished.
  std::map<std::string, std::size_t, std::less<>> failures_;
  /// By running step: what was observed of its effects before it has ended.
  std::multimap<StepId, grounding::Observation> early_facts_;
  dispatch::MinHeap<std::pair<Time, StepId>> overdue_alarms_;
  /// What was last said of each late point.
  std::map<std::pair<StepId, Endpoint>, Time> forecasts_;
  std::int64_t credit_;
  /// A goal has been dropped, and the plan may still serve it.
  bool has_unpruned_steps_ = false;
  /// The run cannot succeed any more, whatever becomes of its goals.
  bool has_broken_something_ = false;
};

}  // namespace loosen::supervise
