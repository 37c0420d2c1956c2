/* Callbacks, interruption and threads. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <time.h>

#include "check.h"

enum { THREADS = 4 };

/* The sample, kept from presolve so that its solve has iterations to report and to interrupt. */
static ips_solver *iterating_sample(void) {
    ips_solver *solver = sample();
    OK(ips_set_option(solver, "presolve", "off"));
    return solver;
}

static int32_t count_and_stop(const char *line, void *count) {
    *(int *)count += line[0] != '\0';
    return 1;
}

static int32_t meddle(const char *line, void *solver) {
    ips_status status;
    (void)line;
    FAILS(BUSY, ips_solve(solver, &status));
    FAILS(BUSY, ips_set_cost(solver, 0, 9));
    FAILS(BUSY, ips_destroy(solver));
    CHECK(strstr(ips_error_message(solver), "another call") != NULL);
    OK(ips_interrupt(solver));
    return 0;
}

static void *meddle_on_thread(void *solver) {
    meddle("", solver);
    return NULL;
}

/* Holds the solve still while another thread meddles. */
static int32_t let_thread_meddle(const char *line, void *solver) {
    pthread_t thread;
    (void)line;
    CHECK(pthread_create(&thread, NULL, meddle_on_thread, solver) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}

/* Lets the second pass after which the first progress report is due. */
static int32_t dawdle(const char *line, void *has_slept) {
    const struct timespec pause = {1, 100000000};
    (void)line;
    if (!*(int *)has_slept) {
        *(int *)has_slept = nanosleep(&pause, NULL) == 0;
    }
    return 0;
}

static int32_t count_reports_and_stop(const ips_progress *progress, void *count) {
    *(int *)count += progress->seconds > 0 && strlen(progress->phase) < 100;
    return 1;
}

static void the_log_callback_can_interrupt(void) {
    ips_solver *solver = iterating_sample();
    int lines = 0;
    OK(ips_set_log_callback(solver, count_and_stop, &lines));
    CHECK(ends_as(solver, IPS_STATUS_INTERRUPTED) && lines > 0);
    lines = 0;
    OK(ips_set_log_callback(solver, NULL, NULL));
    CHECK(solves_to(solver, 36) && lines == 0);
    OK(ips_destroy(solver));
}

static void the_progress_callback_can_interrupt(void) {
    ips_solver *solver = iterating_sample();
    int has_slept = 0, reports = 0;
    OK(ips_set_log_callback(solver, dawdle, &has_slept));
    OK(ips_set_progress_callback(solver, count_reports_and_stop, &reports));
    CHECK(ends_as(solver, IPS_STATUS_INTERRUPTED) && reports == 1);
    OK(ips_destroy(solver));
}

static void a_busy_solver_can_only_be_interrupted(ips_log_callback meddler) {
    ips_solver *solver = iterating_sample();
    OK(ips_set_log_callback(solver, meddler, solver));
    CHECK(ends_as(solver, IPS_STATUS_INTERRUPTED) && is_sample(solver));
    OK(ips_destroy(solver));
}

static void *solve_on_thread(void *solver) {
    return solves_to(solver, 36) ? solver : NULL;
}

static void solvers_run_side_by_side(void) {
    ips_solver *solvers[THREADS];
    pthread_t threads[THREADS];
    for (int each = 0; each < THREADS; each++) {
        solvers[each] = sample();
        CHECK(pthread_create(&threads[each], NULL, solve_on_thread, solvers[each]) == 0);
    }
    for (int each = 0; each < THREADS; each++) {
        void *result = NULL;
        CHECK(pthread_join(threads[each], &result) == 0 && result == solvers[each]);
        OK(ips_destroy(solvers[each]));
    }
}

void test_callbacks(void) {
    the_log_callback_can_interrupt();
    the_progress_callback_can_interrupt();
    a_busy_solver_can_only_be_interrupted(meddle);
    a_busy_solver_can_only_be_interrupted(let_thread_meddle);
    solvers_run_side_by_side();
}
