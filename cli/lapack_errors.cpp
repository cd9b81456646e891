#include <cstdlib>

/// LAPACK, which CLP uses, calls this on a wrong argument and lets a program replace it. Its own
/// would bring Fortran's runtime into the static program, where that crashes at exit.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void xerbla_() {
  std::abort();
}
