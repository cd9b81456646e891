#pragma once

#include "core/contexts.h"

namespace loosen::grounding {

/// A number that looks random, and depends on these two alone. It is the last stage of SplitMix64.
[[nodiscard]] constexpr std::uint64_t draw(Variant variant, std::uint64_t subject) {
  std::uint64_t bits = (std::uint64_t{variant} << 32U) + subject;
  bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27U) * 0x94d049bb133111ebU;
  return bits ^ bits >> 31U;
}

/// The variant of a step, or of the goal; see `Contexts::near`.
[[nodiscard]] inline Variant variant_of(std::span<const Variant> variants,
                                        std::optional<StepId> step) {
  if (variants.empty()) return 0;
  return step ? variants[*step] : variants.back();
}

}  // namespace loosen::grounding
