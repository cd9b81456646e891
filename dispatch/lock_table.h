#pragma once

#include <set>
#include <tuple>

#include "dispatch/min_heap.h"
#include "dispatch/playbook.h"

namespace loosen::dispatch {

/// Who holds each lock, and who waits for it.
///
/// Waiters with the same claims stand in one queue. A queue is parked at one lock that is in its
/// way, and is not looked at again until that lock would let it in. It may then find another in its
/// way, and moves there whole. So a lock that comes free costs a step for each queue at it, at
/// worst.
class LockTable {
 public:
  explicit LockTable(const Playbook& playbook);

  /// Parks the point if one of its locks is in its way.
  [[nodiscard]] bool park_if_locked_out(Point point);
  void take(Point point);
  /// Of one share. True if the lock is now free.
  [[nodiscard]] bool give_back(LockId lock);
  /// Takes out the most critical of the waiters that the lock would let in now.
  [[nodiscard]] std::optional<Point> next_waiter(LockId lock);

 private:
  struct Holding {
    std::uint32_t shares = 0;
    Mode mode = Mode::exclusive;
  };
  struct Queue {
    MinHeap<Rank> waiters;
    /// Where it is parked, unless it is empty.
    Claim claim;
  };

  void list(const Queue& queue);
  void unlist(const Queue& queue);

  const Playbook& playbook_;
  std::vector<Holding> holdings_;
  std::vector<Queue> queues_;
  /// By point.
  std::vector<std::uint32_t> queue_of_;
  /// The first waiter of each queue, twice.
  std::set<std::tuple<LockId, Rank, Mode>> by_rank_;
  std::set<std::tuple<LockId, Mode, Rank>> by_mode_;
};

}  // namespace loosen::dispatch
