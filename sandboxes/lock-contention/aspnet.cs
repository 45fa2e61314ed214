using Microsoft.EntityFrameworkCore;

namespace Loadbearing.LockContention;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        var gate = new SemaphoreSlim(1, 1);

        app.MapPost("/cards/{id:int}/spend",
            async (int id, Spend spend, Cards cards, CancellationToken ct) =>
        {
            await gate.WaitAsync(ct);
            try
            {
                return await cards.SpendAsync(id, spend.Amount);
            }
            finally
            {
                gate.Release();
            }
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        // A fixed set of locks, shared out by key, so none is ever removed.
        var gates = Enumerable.Range(0, 1024)
            .Select(_ => new SemaphoreSlim(1, 1))
            .ToArray();

        app.MapPost("/cards/{id:int}/spend",
            async (int id, Spend spend, Cards cards, CancellationToken ct) =>
        {
            var gate = gates[(uint)id % gates.Length];
            // Outside the try: a cancelled wait has nothing to release.
            await gate.WaitAsync(ct);
            try
            {
                return await cards.SpendAsync(id, spend.Amount);
            }
            finally
            {
                gate.Release();
            }
        });
        #endregion
    }

    public static async Task<bool> TakeWithoutLock(CardDb db, int id, int amount, CancellationToken ct)
    {
        #region no-lock
        var changed = await db.Cards
            .Where(c => c.Id == id && c.Balance >= amount)
            .ExecuteUpdateAsync(
                s => s.SetProperty(c => c.Balance, c => c.Balance - amount), ct);
        return changed == 1;
        #endregion
    }
}

public class Cards(CardDb db, HttpClient payments)
{
    // It takes no token: once the money has gone, the balance must follow, even if the client has left.
    public async Task<IResult> SpendAsync(int id, int amount)
    {
        var card = await db.Cards.FindAsync(id);
        if (card is null || card.Balance < amount) return Results.Conflict();

        using var response = await payments.PostAsJsonAsync("/payouts", new { amount });
        response.EnsureSuccessStatusCode();
        card.Balance -= amount;
        await db.SaveChangesAsync();
        return Results.Ok(new { card.Balance });
    }
}

public record Spend(int Amount);

public class Card
{
    public int Id { get; set; }
    public int Balance { get; set; }
}

public class CardDb(DbContextOptions<CardDb> options) : DbContext(options)
{
    public DbSet<Card> Cards => Set<Card>();
}
