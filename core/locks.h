#pragma once

#include "core/start_rules.h"

/// What keeps rivals apart while they may go in any order.
///
/// A step takes all its locks at once as it starts, and gives them back after it ends. A lock is
/// held in one mode at a time, and by one holder if that mode is `exclusive`.
///
/// Among its siblings, a block counts as one step. As it opens, it takes the locks for all that its
/// steps read and write, and it gives each back when the last step that needs it has ended. Inside,
/// its children have locks of their own. This is two-phase locking: of two siblings that conflict,
/// the one that opened first does all its conflicting steps first. So the execution differs from a
/// linearisation with whole blocks only by steps that commute. The user's rules bind single steps,
/// and so ignore blocks.
///
/// Nothing can deadlock. A running step ends by itself, and an open block waits for nothing outside
/// it but running steps and the clock.
namespace loosen {

using LockId = Id<struct LockTag>;

/// What a step's start or a block's opening takes.
struct Claim {
  LockId lock;
  Mode mode = Mode::exclusive;
  /// How many shares: one for each step that it is taken for.
  std::uint32_t shares = 1;
};

/// What a step gives back.
struct Share {
  LockId lock;
  Mode mode = Mode::exclusive;
  /// The start or the opening that took it.
  Point taker;
};

struct Locks {
  std::size_t count = 0;
  /// By point.
  Lists<Claim> claims;
  /// By step.
  Lists<Share> shares;
};

/// For the rivalries that are open.
[[nodiscard]] Locks locks_of(const StartRules& rules);

}  // namespace loosen
