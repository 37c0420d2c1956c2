/* A model whose LU takes hundreds of megabytes. Run under `ulimit -v 150000`, it prints the status of a solve from that
 * basis, and then of one more on the same solver. It stands apart from the other tests, as valgrind needs more room. */

#include <ips.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 8000, PER_COLUMN = 20, BAND = SIZE / PER_COLUMN };

static int solve_and_print(ips_solver *solver) {
    ips_status status;
    return ips_solve(solver, &status) || puts(ips_status_name(status)) == EOF;
}

int main(void) {
    static ips_basis_status columns[SIZE], rows[SIZE];
    ips_solver *solver = NULL;
    int failed = ips_create(&solver);
    for (int row = 0; row < SIZE; row++) {
        failed |= ips_add_row(solver, -IPS_INFINITY, 1000, 0, NULL, NULL);
        rows[row] = IPS_BASIS_UPPER;
    }
    for (int column = 0; column < SIZE; column++) {
        int32_t indices[PER_COLUMN];
        double values[PER_COLUMN];
        for (int entry = 0; entry < PER_COLUMN; entry++) {
            indices[entry] = entry * BAND + rand() % BAND;
            values[entry] = 50 + rand() % 50;
        }
        failed |= ips_add_column(solver, -1, 0, IPS_INFINITY, PER_COLUMN, indices, values);
        columns[column] = IPS_BASIS_BASIC;
    }
    failed |= ips_set_basis(solver, SIZE, columns, SIZE, rows) || solve_and_print(solver);
    failed |= ips_clear_start(solver) || ips_set_option(solver, "iteration-limit", "5") || solve_and_print(solver);
    return failed | ips_destroy(solver);
}
