#pragma once

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <thread>
#include <type_traits>
#include <vector>

#include <flowshop/model/error.hpp>

namespace flowshop::detail {

/// The ranks of a communicator. It works on a duplicate, so the caller's messages are never met.
class rank_group {
 public:
  explicit rank_group(MPI_Comm given) {
    int started = 0;
    int ended = 0;
    check(MPI_Initialized(&started));
    check(MPI_Finalized(&ended));
    if (started == 0 || ended != 0) throw invalid_input("MPI is not running: call MPI_Init_thread");
    if (given == MPI_COMM_NULL) throw invalid_input("the communicator is MPI_COMM_NULL");
    check(MPI_Comm_dup(given, &communicator_));
    check(MPI_Comm_rank(communicator_, &rank_));
    check(MPI_Comm_size(communicator_, &size_));
  }
  rank_group(const rank_group&) = delete;
  rank_group& operator=(const rank_group&) = delete;
  ~rank_group() { MPI_Comm_free(&communicator_); }

  [[nodiscard]] std::size_t rank() const { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(size_); }
  /// The payload that has arrived here from other ranks.
  [[nodiscard]] std::uint64_t bytes_received() const { return received_; }

  /// Whether this process may have threads beside the one that calls MPI.
  [[nodiscard]] static bool allows_threads() {
    int level = MPI_THREAD_SINGLE;
    check(MPI_Query_thread(&level));
    return level >= MPI_THREAD_FUNNELED;
  }

  /// Every rank's `mine`, by rank. MPI spins while it waits, so after a while this sleeps instead,
  /// or at once if other threads of this process have better use for the core.
  template <class Record>
  std::vector<Record> exchange(const Record& mine, bool sleep_at_once) {
    static_assert(std::is_trivially_copyable_v<Record>);
    using namespace std::chrono_literals;
    constexpr int bytes = sizeof(Record);
    std::vector<Record> all(size());
    MPI_Request request = MPI_REQUEST_NULL;
    check(MPI_Iallgather(&mine, bytes, MPI_BYTE, all.data(), bytes, MPI_BYTE, communicator_,
                         &request));
    const auto patience = std::chrono::steady_clock::now() + (sleep_at_once ? 0ms : 1ms);
    for (int done = 0; check(MPI_Test(&request, &done, MPI_STATUS_IGNORE)), done == 0;) {
      if (std::chrono::steady_clock::now() >= patience) std::this_thread::sleep_for(100us);
    }
    received_ += (size() - 1) * sizeof(Record);
    return all;
  }

  /// Makes every rank's `bytes` those of `root`.
  void broadcast(std::string& bytes, std::size_t root) {
    transfer(bytes, rank() != root, [&](void* data, int count) {
      return MPI_Bcast(data, count, MPI_BYTE, static_cast<int>(root), communicator_);
    });
  }

  void send(std::string bytes, std::size_t to) {
    transfer(bytes, false, [&](void* data, int count) {
      return MPI_Send(data, count, MPI_BYTE, static_cast<int>(to), 0, communicator_);
    });
  }

  std::string receive(std::size_t from) {
    std::string bytes;
    transfer(bytes, true, [&](void* data, int count) {
      return MPI_Recv(data, count, MPI_BYTE, static_cast<int>(from), 0, communicator_,
                      MPI_STATUS_IGNORE);
    });
    return bytes;
  }

 private:
  static void check(int code) {
    if (code == MPI_SUCCESS) return;
    std::string text(MPI_MAX_ERROR_STRING, '\0');
    int length = 0;
    MPI_Error_string(code, text.data(), &length);
    throw error("MPI failed: " + text.substr(0, static_cast<std::size_t>(length)));
  }

  // The length, then the bytes in pieces that MPI's counts can hold.
  template <class Call>
  void transfer(std::string& bytes, bool incoming, const Call& call) {
    constexpr std::size_t piece = std::size_t{1} << 30;
    std::uint64_t length = bytes.size();
    check(call(&length, int{sizeof length}));
    bytes.resize(length);
    for (std::size_t at = 0; at < length; at += piece) {
      check(call(&bytes[at], static_cast<int>(std::min(piece, bytes.size() - at))));
    }
    if (incoming) received_ += sizeof length + length;
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  std::uint64_t received_ = 0;
};

}  // namespace flowshop::detail
