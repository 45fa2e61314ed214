using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.Caching.Memory;

namespace Loadbearing.CacheStampede;

public static class Endpoints
{
    public static void AddBad(WebApplicationBuilder builder)
    {
        #region bad
        builder.Services.AddMemoryCache();
        #endregion
    }

    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/bestsellers",
            (IMemoryCache cache, ShopDb db, CancellationToken ct) =>
            // Every request that misses runs this factory.
            cache.GetOrCreateAsync("top", entry =>
            {
                entry.AbsoluteExpirationRelativeToNow = TimeSpan.FromMinutes(1);
                return QueryBestsellers(db, ct);
            }));
        #endregion
    }

    public static void AddGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddHybridCache();
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/bestsellers",
            (HybridCache cache, IServiceScopeFactory scopes, CancellationToken ct) =>
            cache.GetOrCreateAsync(
                "top",
                async shared =>
                {
                    // The rebuild may outlive the request that started it.
                    await using var scope = scopes.CreateAsyncScope();
                    var db = scope.ServiceProvider.GetRequiredService<ShopDb>();
                    return await QueryBestsellers(db, shared);
                },
                new() { Expiration = TimeSpan.FromMinutes(1) },
                cancellationToken: ct));
        #endregion
    }

    private static Task<Bestseller[]> QueryBestsellers(ShopDb db, CancellationToken ct) =>
        db.Orders
            .Where(o => o.Status != "cancelled")
            .SelectMany(o => o.Lines, (o, l) => new { o.CustomerId, l.ProductId, l.Product.Name })
            .GroupBy(l => new { l.ProductId, l.Name })
            .Select(g => new { g.Key, Buyers = g.Select(l => l.CustomerId).Distinct().Count() })
            .OrderByDescending(p => p.Buyers)
            .ThenBy(p => p.Key.ProductId)
            .Take(10)
            .Select(p => new Bestseller(p.Key.Name, p.Buyers))
            .ToArrayAsync(ct);
}

public sealed record Bestseller(string Name, int Buyers);
