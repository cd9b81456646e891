#pragma once

#include "output/escape.h"
#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {

/// A scratch folder with copies of tasks/, results/ and bench/.
struct ReleasedWorkspace : Workspace {
  ReleasedWorkspace() {
    const std::string source = output::shell_word(LOOSEN_SOURCE "/tests/released");
    REQUIRE(run("for part in tasks results bench; do cp -R " + source + "/$part . || exit; done").code == 0);
  }
};

}  // namespace loosen::testing
