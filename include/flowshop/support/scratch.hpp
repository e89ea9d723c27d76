#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

namespace flowshop::detail {

/// The memory of a `scratch`. It is no template, so that it is compiled once.
class scratch_block {
 public:
  scratch_block() = default;
  [[gnu::noinline]] scratch_block(std::size_t bytes, bool zeroed)
      : block_(zeroed ? std::calloc(bytes + cache_line, 1) : std::malloc(bytes + cache_line)) {
    if (block_ == nullptr) throw std::bad_alloc();
    const std::size_t past = reinterpret_cast<std::uintptr_t>(block_) % cache_line;
    start_ = static_cast<std::byte*>(block_) + ((cache_line - past) % cache_line);
  }
  scratch_block(scratch_block&& other) noexcept : block_(other.block_), start_(other.start_) {
    other.block_ = other.start_ = nullptr;
  }
  scratch_block& operator=(scratch_block&& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(start_, other.start_);
    return *this;
  }
  ~scratch_block() { std::free(block_); }

  [[nodiscard]] void* start() const { return start_; }

 private:
  static constexpr std::size_t cache_line = 64;

  void* block_ = nullptr;
  void* start_ = nullptr;
};

/// An array on a cache line boundary. The system maps large ones page by page as they are
/// used, so room for the worst case costs neither time nor memory until that case comes.
template <class T, bool Zeroed = true>
class scratch {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  scratch() = default;
  explicit scratch(std::size_t count) : block_(count * sizeof(T), Zeroed) {}

  [[nodiscard]] T* data() const { return static_cast<T*>(block_.start()); }
  T& operator[](std::size_t index) const { return data()[index]; }

 private:
  scratch_block block_;
};

/// A table that is written once, and that its copies share.
template <class T>
class shared_table {
 public:
  shared_table() = default;
  explicit shared_table(std::size_t count)
      : block_(std::make_shared<scratch_block>(count * sizeof(T), true)),
        start_(static_cast<T*>(block_->start())) {}

  [[nodiscard]] T* data() const { return start_; }
  T& operator[](std::size_t index) const { return start_[index]; }

 private:
  std::shared_ptr<scratch_block> block_;
  T* start_ = nullptr;
};

/// Not zeroed, for large arrays: memory that is handed out again would be cleared in full.
template <class T>
using raw_scratch = scratch<T, false>;

}  // namespace flowshop::detail
