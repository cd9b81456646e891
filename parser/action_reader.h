#pragma once

#include "parser/declarations.h"

namespace loosen::parser {

/// Reads an (:action ...) or a (:durative-action ...).
[[nodiscard]] Action read_action(Declarations& declarations, Sexpr section);

}  // namespace loosen::parser
