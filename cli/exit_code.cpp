#include "loosen/cli/exit_code.h"

#include <filesystem>

#include "loosen/loosen.h"

namespace loosen::cli {

Failure failure_of(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InvalidPlan& error) {
    return {ExitCode::invalid_plan, "invalid", std::string("invalid plan: ") + error.what()};
  } catch (const NoSchedule& error) {
    return {ExitCode::invalid_plan, "no-schedule", error.what()};
  } catch (const NotApplicable& error) {
    return {ExitCode::bad_input, "not-applicable", error.what()};
  } catch (const parser::NoPlan& error) {
    return {ExitCode::bad_input, "no-plan", error.what()};
  } catch (const CannotWrite& error) {
    return {ExitCode::bad_input, unwritable, error.what()};
  } catch (const std::filesystem::filesystem_error& error) {
    return {ExitCode::bad_input, "error", error.path1().string() + ": " + error.code().message()};
  } catch (const parser::Unsupported& error) {
    return {ExitCode::unsupported, "unsupported", error.what()};
  } catch (const LimitExceeded& error) {
    return {ExitCode::unsupported, "unsupported", error.what()};
  } catch (const output::Inexpressible& error) {
    return {ExitCode::unsupported, "unsupported", error.what()};
  } catch (const Error& error) {
    return {ExitCode::bad_input, "error", error.what()};
  } catch (const std::bad_alloc&) {
    return {ExitCode::unsupported, "out-of-memory", "out of memory"};
  } catch (const std::exception& error) {
    return {
        ExitCode::internal_error, "crash",
        std::string("internal error, and nothing was written; please report it: ") + error.what()};
  }
}

}  // namespace loosen::cli
