using Microsoft.EntityFrameworkCore;

namespace Loadbearing.BatchWrites;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapPost("/scans",
            async (NewScan[] scans, StockDb db, CancellationToken ct) =>
        {
            foreach (var (productId, shelf) in scans)
            {
                db.Scans.Add(new Scan { ProductId = productId, Shelf = shelf });
                // A round trip and a commit for every scan.
                await db.SaveChangesAsync(ct);
            }
            return Results.Json(new { saved = scans.Length }, statusCode: 201);
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapPost("/scans",
            async (NewScan[] scans, StockDb db, CancellationToken ct) =>
        {
            foreach (var (productId, shelf) in scans)
            {
                db.Scans.Add(new Scan { ProductId = productId, Shelf = shelf });
            }
            // One transaction, sent in as few batches as the provider allows.
            await db.SaveChangesAsync(ct);
            return Results.Json(new { saved = scans.Length }, statusCode: 201);
        });
        #endregion
    }

    public static async Task RaisePrices(ShopDb db, CancellationToken ct)
    {
        #region execute-update
        await db.Products
            .Where(p => p.Category == "garden")
            .ExecuteUpdateAsync(
                s => s.SetProperty(p => p.Price, p => p.Price + 50), ct);
        #endregion
    }
}

public record NewScan(int ProductId, string Shelf);

public class Scan
{
    public int Id { get; set; }
    public int ProductId { get; set; }
    public required string Shelf { get; set; }
}

public class StockDb(DbContextOptions<StockDb> options) : ShopDb(options)
{
    public DbSet<Scan> Scans => Set<Scan>();
}
