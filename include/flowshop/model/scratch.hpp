#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>

namespace flowshop::detail {

/// An array on a cache line boundary. The system maps large ones page by page as they are
/// used, so room for the worst case costs neither time nor memory until that case comes.
template <class T, bool Zeroed = true>
class scratch {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  scratch() = default;
  explicit scratch(std::size_t count) {
    constexpr std::size_t cache_line = 64;
    std::size_t bytes = (count * sizeof(T)) + cache_line;
    block_.reset(Zeroed ? std::calloc(bytes, 1) : std::malloc(bytes));
    if (!block_) throw std::bad_alloc();
    void* start = block_.get();
    data_ = static_cast<T*>(std::align(cache_line, count * sizeof(T), start, bytes));
  }

  [[nodiscard]] T* data() const { return data_; }
  T& operator[](std::size_t index) const { return data_[index]; }

 private:
  struct release {
    void operator()(void* block) const { std::free(block); }
  };

  std::unique_ptr<void, release> block_;
  T* data_ = nullptr;
};

/// Not zeroed, for large arrays: memory that is handed out again would be cleared in full.
template <class T>
using raw_scratch = scratch<T, false>;

}  // namespace flowshop::detail
