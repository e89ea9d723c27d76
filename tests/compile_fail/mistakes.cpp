// Mistakes that users make, each chosen by a macro, and how its one error message begins.

#include <string>

#include <flowshop/flowshop.hpp>

using namespace flowshop;

void mistakes([[maybe_unused]] const instance& shop,
              [[maybe_unused]] any_evaluator<std::int64_t>& model) {
#ifdef PENALTY_WITHOUT_JOB  // a penalty must be a copyable callable (job_id, ticks)
  evaluator wrong{shop, tardiness{[](ticks late) { return late; }}, standard{}};
#endif

#ifdef BLACK_BOX_OF_A_JOB  // a black box needs a copyable callable (sequence_view) -> number
  static_cast<void>(black_box(shop, [](job_id job) { return job; }));
#endif

#ifdef PENALTY_WITHOUT_NUMBER  // a penalty must be a copyable callable (job_id, ticks)
  evaluator wrong{shop, flowtime{[](job_id, ticks) { return std::string(); }}, standard{}};
#endif

#ifdef PENALTY_THAT_CHANGES  // a penalty must be a copyable callable (job_id, ticks) const
  auto counting = [calls = 0](job_id, ticks) mutable { return ++calls; };
  evaluator wrong{shop, earliness_tardiness{linear{}, counting}, standard{}};
#endif

#ifdef PENALTY_IN_REVERSE  // a penalty takes the job_id first
  evaluator wrong{shop, tardiness{[](ticks late, job_id) { return late; }}, standard{}};
#endif

#ifdef WEIGHTED_AT_RUN_TIME  // a penalty's `weighted` must be
  struct fee {
    bool weighted = true;
    ticks operator()(job_id, ticks late) const { return late; }
  };
  evaluator wrong{shop, tardiness{fee{}}, standard{}};
#endif

#ifdef PENALTY_AS_OBJECTIVE  // the objective must be
  evaluator wrong{shop, linear{}, standard{}};
#endif

#ifdef TIMING_WITHOUT_WAITS  // a timing model needs `static constexpr flowshop::waiting waits`
  struct empty {};
  evaluator wrong{shop, makespan{}, empty{}};
#endif

#ifdef PAUSE_WITHOUT_SHOP  // a timing model's pause must be
  struct conveyor : standard {
    ticks pause(job_id, machine_id) const { return 1; }
  };
  evaluator wrong{shop, makespan{}, conveyor{}};
#endif

#ifdef SETUP_IN_FRACTIONS  // a timing model's setup must be
  struct cleaning : standard {
    double setup(const instance&, job_id, machine_id) const { return 0.5; }
  };
  evaluator wrong{shop, makespan{}, cleaning{}};
#endif

#ifdef SETUP_BY_JOB_BEFORE  // the last parameter of pause and setup is a machine_id
  struct changeover : standard {
    ticks setup(const instance&, job_id before, job_id after) const { return before + after; }
  };
  evaluator wrong{shop, makespan{}, changeover{}};
#endif

#ifdef STEP_ON_A_COPY  // a timing model's step must take its state as `State&`
  struct forgetful {
    ticks start(const instance&) const { return 0; }
    void step(const instance&, ticks, job_id, std::span<operation>) const {}
  };
  evaluator wrong{shop, makespan{}, forgetful{}};
#endif

#ifdef STEP_WITHOUT_OPERATIONS  // a stepwise timing model needs
  struct terse {
    ticks start(const instance&) const { return 0; }
    ticks step(const instance&, ticks&, job_id) const { return 0; }
  };
  evaluator wrong{shop, makespan{}, terse{}};
#endif

#ifdef JOB_COST_WITHOUT_SHOP  // an objective's job_cost must be
  struct plain {
    ticks job_cost(job_id, ticks completion) const { return completion; }
  };
  evaluator wrong{shop, plain{}};
#endif

#ifdef TARGET_WITHOUT_JOB_COST  // an objective with a target of its own needs a job_cost
  struct moved : tardiness<> {
    ticks target(const instance&, job_id) const { return 5; }
  };
  evaluator wrong{shop, moved{}};
#endif

#ifdef IDLE_UNDER_BLOCKING  // idle time cannot be inserted under blocking
  evaluator wrong{shop, earliness_tardiness{linear{}}, idle_inserted{blocking{}}};
#endif

#ifdef SEARCH_WITHOUT_CONTEXT  // a search needs `template <class Cost> void run(
  struct guess {
    void run() const {}
  };
  (void)solve(model, guess{});
#endif

#ifdef PART_WITHOUT_ROSTER  // a part of a portfolio needs `template <class Cost> void enlist(
  struct vague {
    void enlist() const {}
  };
  (void)solve(model, portfolio{vague{}});
#endif

#ifdef OBSERVER_OF_COST_ALONE  // an observer must be a callable (const result<Cost>&) -> void
  (void)solve(model, neh{}, {.observer = [](std::int64_t) {}});
#endif

#ifdef OBSERVER_THAT_ANSWERS  // an observer must be a callable (const result<Cost>&) -> void
  (void)solve(model, neh{}, {.observer = [](const auto&) { return false; }});
#endif
}
