#include "verification/certify/decision.h"

decision decision_proved(void)
{
    return (decision){PROVED, NULL};
}

decision decision_undecided(const char *obstacle)
{
    return (decision){UNDECIDED, obstacle};
}

decision decision_positive(ball a, const char *obstacle)
{
    if (ball_is_positive(a)) {
        return decision_proved();
    }
    return (decision){ball_is_negative(a) || ball_is_zero(a) ? REFUTED : UNDECIDED, obstacle};
}

decision decision_given(decision premise, decision conclusion)
{
    return premise.outcome == PROVED ? conclusion : decision_undecided(premise.obstacle);
}
