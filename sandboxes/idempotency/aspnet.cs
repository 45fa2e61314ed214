using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace Loadbearing.Idempotency;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapPost("/charges",
            async (Payment payment, IPayments payments, CancellationToken ct) =>
        {
            var id = await payments.ChargeAsync(payment, ct);
            return Results.Created($"/charges/{id}", new { id });
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapPost("/charges", Charge);

        static async Task<IResult> Charge(
            [FromHeader(Name = "Idempotency-Key")] Guid key,
            Payment payment, IPayments payments, PaymentsDb db)
        {
            var fingerprint = $"{payment.OrderId}/{payment.Amount}";
            var row = db.IdempotencyKeys.Where(k => k.Key == key);

            var inserted = await db.Database.ExecuteSqlAsync($"""
                INSERT INTO "IdempotencyKeys" ("Key", "Fingerprint")
                VALUES ({key}, {fingerprint}) ON CONFLICT DO NOTHING
                """);
            if (inserted == 0)
            {
                var seen = await row.AsNoTracking().SingleOrDefaultAsync();
                if (seen is not null && seen.Fingerprint != fingerprint)
                    return Results.Problem("Key already used", statusCode: 422);
                return seen?.ChargeId is { } stored
                    ? Created(stored)
                    : Results.Problem("In flight", statusCode: 409);
            }

            // Finish even if the client has left: its retry needs the answer.
            var id = await payments.ChargeAsync(
                payment, CancellationToken.None);
            await row.ExecuteUpdateAsync(
                s => s.SetProperty(k => k.ChargeId, id));
            return Created(id);
        }

        static IResult Created(string id) =>
            Results.Created($"/charges/{id}", new { id });
        #endregion
    }
}

public record Payment(int OrderId, int Amount);

public interface IPayments
{
    Task<string> ChargeAsync(Payment payment, CancellationToken ct);
}

[PrimaryKey(nameof(Key))]
public class IdempotencyKey
{
    public Guid Key { get; set; }
    public required string Fingerprint { get; set; }
    public string? ChargeId { get; set; }
}

public class PaymentsDb(DbContextOptions<PaymentsDb> options) : DbContext(options)
{
    public DbSet<IdempotencyKey> IdempotencyKeys => Set<IdempotencyKey>();
}
