/* The least that enumeration can cost: step through the restricted growth words, and look at none. */
long count_growth_words(int n)
{
    int word[64] = {0}, largest[64] = {0}; /* largest[i] is the greatest of word[0..i] */
    for (long count = 1;; count++) {
        int i = n - 1;
        while (i > 0 && word[i] > largest[i - 1])
            i--;
        if (i <= 0)
            return count;
        word[i]++;
        largest[i] = word[i] > largest[i - 1] ? word[i] : largest[i - 1];
        for (int j = i + 1; j < n; j++) {
            word[j] = 0;
            largest[j] = largest[i];
        }
    }
}
