/* Maximises 3x + 2y with x + y <= 4 and x <= 3, then tightens a bound and solves again.
 *
 *     cc first.c $(pkg-config --cflags --libs ips)
 */

#include <ips.h>
#include <stdio.h>
#include <stdlib.h>

static void check(const ips_solver *solver, ips_code code) {
    if (code != IPS_OK) {
        fprintf(stderr, "error: %s\n", ips_error_message(solver));
        exit(EXIT_FAILURE);
    }
}

static void solve_and_print(ips_solver *solver) {
    ips_status status;
    double objective, values[2];
    check(solver, ips_solve(solver, &status));
    check(solver, ips_get_objective(solver, &objective));
    check(solver, ips_get_values(solver, 2, values));
    printf("%s: %g at x = %g, y = %g\n", ips_status_name(status), objective, values[0], values[1]);
}

int main(void) {
    const int32_t columns[] = {0, 1};
    const double coefficients[] = {1, 1};
    ips_solver *solver = NULL;

    check(NULL, ips_create(&solver));
    check(solver, ips_set_sense(solver, IPS_MAXIMIZE));
    check(solver, ips_add_column(solver, 3, 0, 3, 0, NULL, NULL));
    check(solver, ips_add_column(solver, 2, 0, IPS_INFINITY, 0, NULL, NULL));
    check(solver, ips_add_row(solver, -IPS_INFINITY, 4, 2, columns, coefficients));
    solve_and_print(solver);

    check(solver, ips_set_column_bounds(solver, 0, 0, 1));
    solve_and_print(solver);

    ips_destroy(solver);
    return EXIT_SUCCESS;
}
