using Microsoft.EntityFrameworkCore;

namespace Loadbearing.FilterInTheDatabase;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/sales",
            async (DateOnly since, ShopDb db, CancellationToken ct) =>
        {
            // The query ends here. The rest is LINQ over a list.
            var orders = await db.Orders.ToListAsync(ct);

            return orders
                .Where(o => o.PlacedOn >= since && o.Status != "cancelled")
                .GroupBy(o => o.PlacedOn)
                .OrderBy(g => g.Key)
                .Select(g => new Sales(
                    g.Key, g.Count(), g.Sum(o => (long)o.Total)))
                .ToList();
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/sales",
            (DateOnly since, ShopDb db, CancellationToken ct) =>
            db.Orders
                .Where(o => o.PlacedOn >= since && o.Status != "cancelled")
                .GroupBy(o => o.PlacedOn)
                .OrderBy(g => g.Key)
                .Select(g => new Sales(
                    g.Key, g.Count(), g.Sum(o => (long)o.Total)))
                .ToListAsync(ct));
        #endregion
    }

    #region hidden
    // Reads every order: the compiler picks Enumerable.Count.
    public static int CountInMemory(IEnumerable<Order> orders) =>
        orders.Count(o => o.Status == "paid");

    // Sends SELECT COUNT(*) with a WHERE: it picks Queryable.Count.
    public static int CountInSql(IQueryable<Order> orders) =>
        orders.Count(o => o.Status == "paid");
    #endregion
}

public record Sales(DateOnly Day, int Orders, long Revenue);
