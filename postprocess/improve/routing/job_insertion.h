#pragma once

#include <array>

#include "postprocess/improve/routing/driver.h"
#include "postprocess/improve/routing/job_pattern.h"

namespace loosen::improving {

/// Puts a job into a tour in the cheapest way that its pattern has.
///
/// The pattern's own operators are taken out of the tour, and all other stops keep their order.
/// What is left is a shortest path through the gaps of the tour, whose states are the pattern's
/// atoms. A stop of the tour has to apply in passing, and may turn into a variant for that. An
/// inserted step costs its price and its vehicle's detour. So capacities, hands that hold one
/// thing, and steps that only prepare others need no rules of their own.
class JobInsertion {
 public:
  struct Request {
    const JobPattern& pattern;
    /// Goals that need not hold in the end, since they are inserted later.
    std::span<const Literal> open_goals;
    double most_rise = HUGE_VAL;
    /// Up to this much is added to each step's price at random. Or, if it `leans`, the more the
    /// later a step reaches a goal, and the earlier it does anything else.
    double noise = 0;
    bool leans = false;
  };

  JobInsertion(Worker& worker, Driver& driver) : worker_(worker), driver_(driver), bits_(worker) {}

  /// Sets `longer`, and gives how much higher its estimate is than that of `stops`. Nothing if the
  /// pattern's goals cannot be reached within `most_rise`, or within a limit on the work.
  [[nodiscard]] std::optional<double> insert(const Request& request, const Sequence& stops,
                                             Sequence& longer);

 private:
  using Bits = JobPattern::Bits;
  /// By vehicle of the pattern.
  using Places = std::array<Place, JobPattern::most_vehicles>;
  static constexpr std::uint32_t none = UINT32_MAX;

  /// A stop that touches the pattern's atoms or vehicles, and the gap before it. The last is the
  /// end.
  struct Event {
    Position position = 0;
    JobPattern::Transition transition;
    /// Where the vehicles were last, and where they are next needed.
    Places before{};
    Places after{};
    /// A bit for each vehicle that it visits.
    std::uint32_t visited = 0;
  };
  /// A step that is inserted before a stop, or takes its place.
  struct Edit {
    std::uint32_t earlier = none;
    Position position = 0;
    OperatorId op;
    bool replaces = false;
  };
  /// A way to the present gap.
  struct Label {
    Bits bits = 0;
    /// The vehicle that an inserted step has led off its way, and where to.
    std::uint32_t vehicle = none;
    Place place = nowhere;
    double rise = 0;
    /// With the noise.
    double key = 0;
    std::uint32_t edit = none;

    [[nodiscard]] Place place_of(std::uint32_t slot, const Event& event) const {
      return vehicle == slot ? place : event.before[slot];
    }
  };
  /// An option's cheapest operator in one gap, for the labels with this vehicle and place.
  struct Choice {
    std::uint32_t vehicle = none;
    Place place = nowhere;
    double rise = HUGE_VAL;
    OperatorId op;
  };

  [[nodiscard]] std::uint32_t slot_of(Vehicle vehicle) const;
  /// Gives what leaving out the pattern's own stops saves.
  double find_events(const Sequence& stops);
  void fill_gap(const Event& event, Position position, double lateness);
  [[nodiscard]] Choice cheapest(const JobPattern::Option& option, const Label& from,
                                const Event& event);
  void take(const JobPattern::Option& option, Label from, const Event& event, Position position,
            double lateness);
  void pass(const Event& event, OperatorId op);
  [[nodiscard]] bool pass_as_variant(const Event& event, OperatorId op, Label& label);
  /// True if it is kept.
  bool offer(const Label& label);
  [[nodiscard]] const Label* best_at_goal() const;
  void apply_edits(const Label& label, const Sequence& stops, Sequence& longer);

  Worker& worker_;
  Driver& driver_;
  AtomBits bits_;
  const Request* request_ = nullptr;
  Bits goal_bits_ = 0;
  std::vector<Event> events_;
  /// By position.
  std::vector<bool> is_own_;
  std::vector<Label> labels_;
  std::vector<Label> passed_;
  std::vector<std::uint32_t> open_;
  std::vector<Edit> edits_;
  /// By option.
  std::vector<std::vector<Choice>> choices_;
  /// Of the stop that is being passed, once one is needed.
  std::vector<std::pair<OperatorId, JobPattern::Transition>> variants_;
  bool knows_variants_ = false;
};

}  // namespace loosen::improving
