using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Memory;

namespace Loadbearing.CacheAside;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/products/{id:int}",
            async (int id, ShopDb db, CancellationToken ct) =>
        {
            var product = await QueryProduct(db, id, ct);
            return product is null ? Results.NotFound() : Results.Ok(product);
        });
        #endregion
    }

    public static void AddGood(WebApplicationBuilder builder)
    {
        #region good
        // A cache of its own, since a limit binds everyone who uses it.
        builder.Services.AddKeyedSingleton<IMemoryCache>("products", (_, _) =>
            new MemoryCache(new MemoryCacheOptions { SizeLimit = 100 }));
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/products/{id:int}", GetProduct);

        static async Task<IResult> GetProduct(
            int id,
            [FromKeyedServices("products")] IMemoryCache cache,
            ShopDb db,
            CancellationToken ct)
        {
            var product = await cache.GetOrCreateAsync(id, entry =>
            {
                entry.Size = 1;
                entry.AbsoluteExpirationRelativeToNow = TimeSpan.FromSeconds(1);
                return QueryProduct(db, id, ct);
            });
            return product is null ? Results.NotFound() : Results.Ok(product);
        }
        #endregion
    }

    private static Task<ProductPage?> QueryProduct(ShopDb db, int id, CancellationToken ct) =>
        db.Products
            .Where(p => p.Id == id)
            .Select(p => new ProductPage(
                p.Name, p.Price, db.OrderLines.Where(l => l.ProductId == p.Id).Sum(l => l.Quantity)))
            .SingleOrDefaultAsync(ct);
}

public sealed record ProductPage(string Name, int Price, int Sold);
