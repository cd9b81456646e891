#pragma once

#include "dispatch/playbook.h"

namespace loosen::dispatch {

/// That of the freest policy that loses nothing against the result's own schedule.
[[nodiscard]] std::shared_ptr<const Playbook> choose_playbook(const Result& result,
                                                              const Resumption& resumption = {});

}  // namespace loosen::dispatch
