#pragma once

#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <new>
#include <type_traits>

namespace flowshop::detail {

/// The memory of a `plain_vector`. It is no template, so that it is compiled once.
class byte_vector {
 public:
  byte_vector() = default;
  [[gnu::noinline]] byte_vector(const byte_vector& other) { *this = other; }
  byte_vector(byte_vector&& other) noexcept { swap(other); }
  [[gnu::noinline]] byte_vector& operator=(const byte_vector& other) {
    if (this == &other) return *this;
    clear();
    splice(0, other.begin_, other.bytes());
    return *this;
  }
  [[gnu::noinline]] byte_vector& operator=(byte_vector&& other) noexcept {
    byte_vector(static_cast<byte_vector&&>(other)).swap(*this);
    return *this;
  }
  ~byte_vector() { std::free(begin_); }

  [[nodiscard]] bool empty() const { return end_ == begin_; }
  void clear() { end_ = begin_; }

  void swap(byte_vector& other) noexcept {
    exchange(begin_, other.begin_);
    exchange(end_, other.end_);
    exchange(limit_, other.limit_);
  }

 protected:
  [[nodiscard]] std::size_t bytes() const { return static_cast<std::size_t>(end_ - begin_); }
  [[nodiscard]] std::size_t room() const { return static_cast<std::size_t>(limit_ - begin_); }

  [[gnu::noinline]] void make_room(std::size_t wanted) {
    if (wanted <= room()) return;
    const std::size_t used = bytes();
    void* moved = std::realloc(begin_, wanted);
    if (moved == nullptr) throw std::bad_alloc();
    begin_ = static_cast<std::byte*>(moved);
    end_ = begin_ + used;
    limit_ = begin_ + wanted;
  }

  /// Sets the length. Bytes that it adds are not written.
  [[gnu::noinline]] void set_bytes(std::size_t wanted) {
    if (wanted > room()) make_room(wanted > 2 * bytes() ? wanted : 2 * bytes());
    end_ = begin_ + wanted;
  }

  /// Sets the length to `count` elements of `width` bytes. New ones are copies of `value`.
  [[gnu::noinline]] void fill_to(std::size_t count, const void* value, std::size_t width) {
    if (count > ~std::size_t{0} / 4 / width) throw std::bad_alloc();
    const std::size_t first = bytes();
    set_bytes(count * width);
    if (first >= bytes()) return;
    std::memcpy(begin_ + first, value, width);
    for (std::size_t done = width, all = bytes() - first; done < all; done *= 2) {
      std::memcpy(begin_ + first + done, begin_ + first, done < all - done ? done : all - done);
    }
  }

  /// Inserts `added` bytes, which must lie elsewhere.
  [[gnu::noinline]] void splice(std::size_t at, const void* from, std::size_t added) {
    const std::size_t after = bytes() - at;
    set_bytes(at + added + after);
    if (after > 0) std::memmove(begin_ + at + added, begin_ + at, after);
    if (added > 0) std::memcpy(begin_ + at, from, added);
  }

  std::byte* begin_ = nullptr;
  std::byte* end_ = nullptr;
  std::byte* limit_ = nullptr;

 private:
  static void exchange(std::byte*& a, std::byte*& b) {
    std::byte* const kept = a;
    a = b;
    b = kept;
  }
};

/// A part of `std::vector`, for elements that can be copied as bytes. `std::vector` instantiates
/// about a hundred functions for each type of element, which would be half of all the functions
/// that a call of `solve` compiles.
template <class T>
class plain_vector : public byte_vector {
 public:
  using value_type = T;

  plain_vector() = default;
  explicit plain_vector(std::size_t count) { resize(count); }
  plain_vector(std::size_t count, T value) { fill_to(count, &value, sizeof(T)); }
  plain_vector(std::initializer_list<T> values) { append(values.begin(), values.size()); }
  template <class Span>
  [[nodiscard]] static plain_vector copy_of(const Span& values) {
    plain_vector copy;
    copy.append(values.data(), values.size());
    return copy;
  }

  [[nodiscard]] std::size_t size() const { return bytes() / sizeof(T); }
  [[nodiscard]] std::size_t capacity() const { return room() / sizeof(T); }

  [[nodiscard]] T* data() { return reinterpret_cast<T*>(begin_); }
  [[nodiscard]] const T* data() const { return reinterpret_cast<const T*>(begin_); }
  [[nodiscard]] T* begin() { return reinterpret_cast<T*>(begin_); }
  [[nodiscard]] const T* begin() const { return reinterpret_cast<const T*>(begin_); }
  [[nodiscard]] T* end() { return reinterpret_cast<T*>(end_); }
  [[nodiscard]] const T* end() const { return reinterpret_cast<const T*>(end_); }

  T& operator[](std::size_t index) {
    check(index);
    return reinterpret_cast<T*>(begin_)[index];
  }
  const T& operator[](std::size_t index) const {
    check(index);
    return reinterpret_cast<const T*>(begin_)[index];
  }
  [[nodiscard]] T& front() { return (*this)[0]; }
  [[nodiscard]] const T& front() const { return (*this)[0]; }
  [[nodiscard]] T& back() { return (*this)[size() - 1]; }
  [[nodiscard]] const T& back() const { return (*this)[size() - 1]; }

  void reserve(std::size_t count) { make_room(count * sizeof(T)); }
  void resize(std::size_t count, T value = T()) { fill_to(count, &value, sizeof(T)); }
  void assign(std::size_t count, T value) {
    clear();
    fill_to(count, &value, sizeof(T));
  }

  void push_back(T value) {
    if (end_ == limit_) make_room(sizeof(T) + (2 * bytes()));
    new (end_) T(value);
    end_ += sizeof(T);
  }
  void pop_back() { end_ -= sizeof(T); }

  /// Adds `count` values, which must lie elsewhere.
  void append(const T* values, std::size_t count) { splice(bytes(), values, count * sizeof(T)); }
  void insert(std::size_t index, T value) { splice(index * sizeof(T), &value, sizeof(T)); }

 private:
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= alignof(std::max_align_t));

  // In builds that check the standard containers too.
  void check([[maybe_unused]] std::size_t index) const {
#ifdef _GLIBCXX_ASSERTIONS
    if (index >= size()) std::abort();
#endif
  }
};

}  // namespace flowshop::detail
