#include "core/version.h"

namespace loosen {

std::string_view version() {
  return LOOSEN_VERSION;
}

}  // namespace loosen
