#pragma once

#include "postprocess/improve/routing/job_insertion.h"
#include "postprocess/improve/routing/tour.h"

namespace loosen::improving {

/// Takes some related jobs out of a tour, and puts each back where it costs least, with its own
/// vehicles or with others (Schrimpf et al. 2000).
class RuinAndRecreate {
 public:
  RuinAndRecreate(Worker& worker, Driver& driver);

  /// Call it before the moves on a new tour.
  void begin(const Tour& tour);
  /// Sets `stops`. False unless their estimate is at most `most_estimate`.
  [[nodiscard]] bool propose(const Tour& tour, double most_estimate, Sequence& stops);

 private:
  struct Job {
    Literal goal;
    Sequence stops;
  };

  [[nodiscard]] std::vector<Position> related_stops(const Tour& tour, Position count);
  void remove_job(Position stop, const Tour& tour);
  void remove(Position stop, const Tour& tour, Sequence& removed);
  /// An operator for each vehicle that can achieve the literal.
  [[nodiscard]] const Sequence& peers(Literal literal);
  /// Sorted. If `stop` is given, `peer`'s vehicles take the place of its own.
  [[nodiscard]] std::vector<Vehicle> vehicles_of(const Job& job,
                                                 std::optional<OperatorId> stop = {},
                                                 OperatorId peer = {}) const;
  [[nodiscard]] std::optional<Vehicle> ablest_vehicle();
  [[nodiscard]] std::vector<std::vector<Vehicle>> crews_for(const Job& job);

  Worker& worker_;
  Driver& driver_;
  JobPatterns patterns_;
  JobInsertion insertion_;
  std::unordered_map<std::size_t, Sequence> peers_;

  /// False once a move has proved too dear.
  bool can_sweep_;
  bool is_first_move_ = false;
  /// Of the present move.
  std::vector<Job> jobs_;
  /// By position.
  std::vector<bool> is_removed_;
  std::vector<std::uint32_t> lost_consumers_;
  /// By vehicle: it has a stop.
  std::vector<bool> is_active_;
  /// One that all jobs try, so that it can take over enough of them to pay.
  std::optional<Vehicle> favourite_;
  bool forces_favourite_ = false;
  Sequence trial_;
  Sequence best_;
};

}  // namespace loosen::improving
