// Cutting stock by column generation: how few rolls yield the pieces ordered, if rolls may be used in fractions?
//
// The master problem has a row per order and a column per cutting pattern. Its duals price the pieces, a knapsack
// finds the most valuable pattern, and that becomes a column while it is worth more than the roll it is cut from.
//
//     c++ -std=c++17 cutting_stock.cpp $(pkg-config --cflags --libs ips)

#include <ips.h>

#include <cstdlib>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace {

struct Order {
    int width;
    double pieces;
};

constexpr int roll_width = 240;
const std::vector<Order> orders{{107, 48}, {83, 75}, {71, 120}, {58, 64}, {44, 150}, {31, 92}};

// A pattern must beat its roll by more than the error in the duals, or the loop might add it again and again.
constexpr double least_gain = 1e-6;

// The number of pieces of each order that one roll yields.
using Pattern = std::vector<double>;

class Master {
public:
    Master() {
        ips_solver *created = nullptr;
        check(ips_create(&created));
        solver.reset(created);
        for (const Order &order : orders) {
            check(ips_add_row(solver.get(), order.pieces, IPS_INFINITY, 0, nullptr, nullptr));
        }
    }

    void add(const Pattern &pattern) {
        std::vector<int32_t> rows;
        std::vector<double> pieces;
        for (size_t row = 0; row < pattern.size(); ++row) {
            if (pattern[row] > 0) {
                rows.push_back(static_cast<int32_t>(row));
                pieces.push_back(pattern[row]);
            }
        }
        check(ips_add_column(solver.get(), 1, 0, IPS_INFINITY, count(rows), rows.data(), pieces.data()));
        patterns.push_back(pattern);
    }

    // Solves from the last basis, and returns the price of a piece of each order.
    std::vector<double> solve() {
        ips_status status = IPS_STATUS_UNSOLVED;
        check(ips_solve(solver.get(), &status));
        if (status != IPS_STATUS_OPTIMAL) {
            throw std::runtime_error(ips_status_name(status));
        }
        std::vector<double> duals(orders.size());
        check(ips_get_duals(solver.get(), count(duals), duals.data()));
        return duals;
    }

    void print() const {
        std::vector<double> rolls(patterns.size());
        check(ips_get_values(solver.get(), count(rolls), rolls.data()));
        for (size_t column = 0; column < rolls.size(); ++column) {
            if (rolls[column] > 0) {
                std::cout << "cut " << rolls[column] << " as";
                for (size_t row = 0; row < orders.size(); ++row) {
                    for (int piece = 0; piece < patterns[column][row]; ++piece) {
                        std::cout << ' ' << orders[row].width;
                    }
                }
                std::cout << '\n';
            }
        }
        double total = 0;
        check(ips_get_objective(solver.get(), &total));
        std::cout << "rolls: " << total << '\n';
    }

private:
    template <typename T> static int32_t count(const std::vector<T> &list) { return static_cast<int32_t>(list.size()); }

    void check(ips_code code) const {
        if (code != IPS_OK) {
            throw std::runtime_error(ips_error_message(solver.get()));
        }
    }

    std::unique_ptr<ips_solver, decltype(&ips_destroy)> solver{nullptr, ips_destroy};
    std::vector<Pattern> patterns;
};

struct Offer {
    double worth = 0;
    Pattern pattern = Pattern(orders.size());
};

// The knapsack, by dynamic programming over the width in use.
Offer best_pattern(const std::vector<double> &prices) {
    std::vector<Offer> best(roll_width + 1);
    for (int width = 1; width <= roll_width; ++width) {
        for (size_t row = 0; row < orders.size(); ++row) {
            const int rest = width - orders[row].width;
            if (rest >= 0 && best[rest].worth + prices[row] > best[width].worth) {
                best[width] = best[rest];
                best[width].worth += prices[row];
                best[width].pattern[row] += 1;
            }
        }
    }
    return best.back();
}

}  // namespace

int main() try {
    Master master;
    for (size_t row = 0; row < orders.size(); ++row) {
        Pattern pattern(orders.size());
        pattern[row] = roll_width / orders[row].width;
        master.add(pattern);
    }
    for (;;) {
        const Offer offer = best_pattern(master.solve());
        if (offer.worth <= 1 + least_gain) {
            break;
        }
        master.add(offer.pattern);
    }
    master.print();
    return EXIT_SUCCESS;
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return EXIT_FAILURE;
}
