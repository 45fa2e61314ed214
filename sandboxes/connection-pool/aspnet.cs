using Microsoft.EntityFrameworkCore;

namespace Loadbearing.ConnectionPool;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapPost("/orders/{id:int}/track",
            async (int id, ShopDb db, Carrier carrier, CancellationToken ct) =>
        {
            // Takes a connection, and keeps it until the transaction ends.
            await using var tx = await db.Database.BeginTransactionAsync(ct);
            var order = await db.Orders.FindAsync([id], ct);
            if (order is null) return Results.NotFound();

            order.Status = await carrier.GetStatusAsync(id, ct);

            await db.SaveChangesAsync(ct);
            await tx.CommitAsync(ct);
            return Results.Ok(new { id, order.Status });
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapPost("/orders/{id:int}/track",
            async (int id, ShopDb db, Carrier carrier, CancellationToken ct) =>
        {
            var order = await db.Orders.FindAsync([id], ct);
            if (order is null) return Results.NotFound();

            // The context is alive, but its connection is back in the pool.
            order.Status = await carrier.GetStatusAsync(id, ct);

            await db.SaveChangesAsync(ct);
            return Results.Ok(new { id, order.Status });
        });
        #endregion
    }
}

public class Carrier(HttpClient http)
{
    public async Task<string> GetStatusAsync(int id, CancellationToken ct)
    {
        var parcel = await http.GetFromJsonAsync<Parcel>($"/parcels/{id}", ct);
        return parcel?.Status ?? throw new InvalidOperationException("The carrier sent no parcel.");
    }
}

public record Parcel(string Status);
