#pragma once

#include <stdexcept>

namespace flowshop {

/// The base of everything that the library throws. `what()` names the cause and the place.
class error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An instance, sequence, option or file that breaks a rule.
class invalid_input : public error {
 public:
  using error::error;
};

/// Well-formed input past a stated limit of size, magnitude or memory.
class limit_exceeded : public error {
 public:
  using error::error;
};

/// A method that is not valid for the model or instance that it was given.
class unsupported : public error {
 public:
  using error::error;
};

}  // namespace flowshop
