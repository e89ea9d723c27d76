#pragma once

#include <type_traits>

namespace flowshop::detail {

template <class Signature>
class callback;

/// A reference to a callable, for a parameter. Unlike `std::function` it never allocates, and adds
/// next to nothing to compile times. The callable must outlive it.
template <class Result, class... Args>
class callback<Result(Args...)> {
 public:
  template <class F>
    requires(!std::is_same_v<std::remove_cvref_t<F>, callback>)
  callback(F&& callable)  // NOLINT(google-explicit-constructor)
      : callable_(reinterpret_cast<const void*>(&callable)),
        call_([](const void* erased, Args... args) -> Result {
          using pointer = std::remove_reference_t<F>*;
          return static_cast<Result>(
              (*reinterpret_cast<pointer>(const_cast<void*>(erased)))(args...));
        }) {}

  Result operator()(Args... args) const { return call_(callable_, args...); }

 private:
  const void* callable_;
  Result (*call_)(const void*, Args...);
};

}  // namespace flowshop::detail
