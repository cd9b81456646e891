#include "pipeline/failure.h"

#include "core/errors.h"
#include "loosen/invariant.h"
#include "pipeline/options.h"

namespace loosen::pipeline {

Failure failure_of(const std::exception_ptr& thrown) {
  LOOSEN_ASSERT(thrown != nullptr);
  try {
    std::rethrow_exception(thrown);
  } catch (const InvalidPlan& error) {
    return {"invalid", std::string("invalid plan: ") + error.what()};
  } catch (const NoSchedule& error) {
    return {"no-schedule", error.what()};
  } catch (const NotApplicable& error) {
    return {"not-applicable", error.what()};
  } catch (const parser::NoPlan& error) {
    return {"no-plan", error.what()};
  } catch (const parser::Unsupported& error) {
    return {"unsupported", error.what()};
  } catch (const LimitExceeded& error) {
    return {"unsupported", error.what()};
  } catch (const Error& error) {
    return {"error", error.what()};
  } catch (const std::bad_alloc&) {
    return {"out-of-memory", "out of memory"};
  } catch (const std::exception& error) {
    return {"crash", std::string("internal error, and nothing was written; please report it: ") +
                         error.what()};
  }
}

}  // namespace loosen::pipeline
