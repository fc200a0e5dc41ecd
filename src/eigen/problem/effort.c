#include "eigen/problem/effort.h"

static bool is_overdue(const effort *e) {
    const double promising = 0.7; /* of the allowance: forecasts err on the hopeful side */
    return e->work >= e->allowed.work || e->products >= e->allowed.products ||
           (e->work >= e->allowed.hopeless_work && e->work_left > promising * e->allowed.work);
}

bool keep_going(effort *e) {
    const house_options *o = e->options;
    e->shown.products = e->products;
    if (o->progress && is_running(e) && o->progress(o->progress_context, &e->shown) != 0)
        house_cancel_here(e->run);
    if (e->run->cancelled)
        e->stop = HOUSE_CANCELLED;
    else if (e->products + e->solves >= o->max_products)
        e->stop = HOUSE_BUDGET_SPENT;
    e->overdue = is_overdue(e);
    return is_running(e);
}
