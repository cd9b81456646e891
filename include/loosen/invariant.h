#pragma once

#include <stdexcept>
#include <string>

namespace loosen {

[[noreturn, gnu::cold]] inline void fail_invariant(const char* condition, const char* file,
                                                   int line) {
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": expected " +
                         condition);
}

#ifdef LOOSEN_CHECKED
inline constexpr bool checks_slow_invariants = true;
#else
inline constexpr bool checks_slow_invariants = false;
#endif

}  // namespace loosen

/// An invariant that every build checks: a broken one must end in an error, never in a wrong proof.
#define LOOSEN_ASSERT(...) \
  ((__VA_ARGS__) ? void() : ::loosen::fail_invariant(#__VA_ARGS__, __FILE_NAME__, __LINE__))

/// One that would slow an inner loop down. Builds with a sanitizer check it.
#define LOOSEN_ASSERT_SLOW(...) \
  (::loosen::checks_slow_invariants ? LOOSEN_ASSERT(__VA_ARGS__) : void())
