#pragma once

#include <set>

#include "loosen/dispatch/playbook.h"

namespace loosen::dispatch {

/// Who holds each lock, and who waits for it. A waiter is parked at one lock that is in its way,
/// and is not looked at again until that lock would let it in.
class LockTable {
 public:
  explicit LockTable(const Playbook& playbook)
      : playbook_(playbook), holdings_(playbook.locks.count) {}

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

  const Playbook& playbook_;
  std::vector<Holding> holdings_;
  /// The same waiters, twice.
  std::set<std::tuple<LockId, Rank, Mode>> by_rank_;
  std::set<std::tuple<LockId, Mode, Rank>> by_mode_;
};

}  // namespace loosen::dispatch
